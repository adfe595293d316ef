import { NestwrightError } from '@nestwright/kit';
import type { App } from '../project/app';
import { hostOf, requireModule } from '../project/find-module';
import { namesOf, type Names } from '../project/names';
import { readEntity } from '../source/read-entity';
import { isSameName } from '../source/tables';
import { ensureDataSource, testDataSource } from './data-source';
import { entitySpec } from './entity.spec-source';

const source = ({ pascal, label }: Names, { packages }: App): string => `\
import { EntityMeta, Field } from '${packages.ours('field')}';
import { RouteIdentity } from '${packages.ours('route-identity')}';
import { IsNotEmpty, MaxLength } from 'class-validator';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

@Entity()
@EntityMeta({ label: '${label}' })
@RouteIdentity({ field: 'code' })
export class ${pascal} {
  @PrimaryGeneratedColumn()
  id!: number;

  /** Stands for the row in URLs. */
  @Field({ sortable: true })
  @Column('varchar', { length: 64, unique: true })
  @IsNotEmpty()
  @MaxLength(64)
  code!: string;

  @Field({ searchable: true, sortable: true })
  @Column('varchar', { length: 255 })
  @IsNotEmpty()
  @MaxLength(255)
  name!: string;
}
`;

/** Writes an entity with its spec, and makes it join the app's data source. */
export function addEntity(app: App, folder: string, names: Names, text: string): void {
  const className = names.pascal;
  const host = hostOf(app, folder);
  const file = host.place(folder, 'entities', `${names.kebab}.entity.ts`);
  app.packages.need('typeorm');
  app.packages.need('class-validator');

  const others = app.tables(folder).filter((table) => table.file !== file);
  app.files.create(file, text);
  const own = app.tables(folder).find((table) => table.file === file);
  const taken = others.find(({ name }) => own && isSameName(name, own.name));
  if (taken) {
    throw new NestwrightError(
      'GENERATE_TABLE_TAKEN',
      `Nothing was written, because ${taken.owner} in ${taken.file} has the table ${taken.name} ` +
        'already, and a second entity on it would make a migration drop its columns. Choose another name.',
    );
  }
  const written = readEntity(app.files, file, className);
  if (written) app.createSpec(file, () => entitySpec(app, written));

  ensureDataSource(app);
  if (host.isKit && (host.value('entities')?.getText() ?? 'false') === 'false') {
    host.set('entities', { code: 'true', imports: {} });
    host.addToSpecs(testDataSource(app));
  }
  if (text.includes('@Field(')) requireModule(app, host, 'FieldModule', 'field');
  if (written?.identity) requireModule(app, host, 'RouteIdentityModule', 'route-identity');
  host.register('imports', {
    code: `TypeOrmModule.forFeature([${className}])`,
    imports: { TypeOrmModule: '@nestjs/typeorm', [className]: file },
  });
}

export function addBlankEntity(app: App, folder: string, names: Names): void {
  addEntity(app, folder, names, source(names, app));
}

export function entity(app: App): void {
  const { name, folder } = app.target('movie');
  addBlankEntity(app, folder, namesOf(name, 'entity'));
}
