import { stockApp } from './stock-app';

const MODULE = 'src/back-office/back-office.module.ts';
const GROWN = {
  'src/users/user.entity.ts': '@Entity()\nexport class UserEntity {}\n@Entity() class Hidden {}',
  'src/users/user.dto.ts': 'export class UserDto extends UserEntity {}',
  'src/tags/tag.ts': 'export const Tag: EntitySchema<object> = new EntitySchema({});',
  'src/auth/public.decorator.ts': "export const Public = () => SetMetadata('public', true);",
};

describe('admin', () => {
  it("lists the app's entities, and gets past its global guard", async () => {
    const app = stockApp({ files: GROWN });
    await app.run('admin');
    const source = app.read(MODULE);

    expect(source).toContain('AdminModule.forRoot({ entities: [Tag, UserEntity] })');
    expect(source).toContain("import { UserEntity } from '../users/user.entity';");
    expect(source).toMatch(/UiModule.forRoot\({\s+authorize: [^]*^\s+decorators: \[Public\(\)\],/m);
    expect(app.read('src/app.module.ts')).toContain('imports: [BackOfficeModule]');
    expect(app.read('src/users/user.entity.ts')).toBe(GROWN['src/users/user.entity.ts']);
  });

  it('gives the admin a check of its own where UiModule has one that may be open', async () => {
    const files = { ...GROWN, 'src/ui.ts': 'UiModule.forRoot({ authorize: () => true });' };
    const app = stockApp({ files });
    const { notes } = await app.run('admin');

    expect(app.read(MODULE)).not.toContain('UiModule');
    expect(app.read(MODULE)).toMatch(/AdminModule.forRoot\({\s+entities: .*\s+authorize: /);
    expect(notes[0]).toContain('src/ui.ts configures UiModule');
  });

  it('refuses to give a module options a second time', async () => {
    const app = stockApp({ files: { 'src/old.ts': 'AdminModule.forRoot({ pageSize: 5 });' } });
    await expect(app.run('admin')).rejects.toThrow('src/old.ts already gives AdminModule options');
  });
});
