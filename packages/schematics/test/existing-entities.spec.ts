import { stockApp } from './stock-app';

const files = {
  'src/base.ts':
    'export class Base { @PrimaryGeneratedColumn() id: number; @Column() salt: string; }',
  'src/users/infrastructure/user.entity.ts': `import { Base } from '../../base';
    @Entity({ name: 'user' }) @RouteIdentity({ field: 'id' })
    export class UserEntity extends Base {
      @Column() email: string;
      @Column() password: string;
      @Column({ name: 'reset_token' }) reset: string;
      @Column({ select: false }) note: string;
      @Column() @Exclude() taxId: string;
      @Column() @Field({ writeOnly: true }) answer: string;
      @Column() passwordChangedAt: Date;
      @Column(() => Bank) bank: Bank;
      @ManyToOne(() => Role, { eager: true }) role: Role;
    }`,
  'src/people.ts': "@Entity('customers') @RouteIdentity({ field: 'id' }) export class Person {}",
  'src/orders.ts':
    "export const Orders = new EntitySchema({ name: 'Purchase', tableName: 'order' });",
};

it.each(['users/user', 'users'])(
  'finds UserEntity for the resource %s, and returns no hidden column',
  async (name) => {
    const app = stockApp({ files });
    const { changes } = await app.run('resource', name);
    expect(changes.filter(({ path }) => path.includes('.entity.'))).toEqual([]);
    const { content } = changes.find(({ path }) => path.endsWith('user-item.controller.ts'));
    expect(content).toContain("@Controller('users/:userEntityId')");
    expect([...content.matchAll(/: user\.(\w+)/g)].map(([, column]) => column)).toEqual([
      'id',
      'email',
      'passwordChangedAt',
    ]);
  },
);

it('finds an entity by its table', async () => {
  const app = stockApp({ files });
  await app.run('resource', 'customer');
  expect(app.read('src/controllers/person-item.controller.ts')).toContain("from '../people';");
});

it.each([
  ['entity', 'user', 'UserEntity in src/users/infrastructure/user.entity.ts has the table user'],
  ['entity', 'order', 'Purchase in src/orders.ts has the table order'],
  ['resource', 'orders', 'is an EntitySchema'],
])('refuses the %s %s, whose table is taken', async (generator, name, message) => {
  const app = stockApp({ files });
  const before = app.snapshot();
  await expect(app.run(generator, name)).rejects.toThrow(message);
  expect(app.snapshot()).toEqual(before);
});
