import {
  EntityMeta,
  Field,
  FieldModule,
  FieldProjector,
  FieldReader,
  titleFieldOf,
} from '@nestwright/field';
import { bootContext } from '#testing';

@EntityMeta()
class Account {
  @Field({ writeOnly: true, searchable: true, sortable: true, facet: true }) name: string;
  @Field() email: string;
}

it('keeps a write-only field out of all that shows values', async () => {
  const projector = (await bootContext({ imports: [FieldModule] })).get(FieldProjector);
  const shown = [
    projector.gridColumns(Account),
    projector.dataTablesColumns(Account),
    projector.meilisearchSettings(Account),
    projector.instantSearchWidgets(Account),
  ];
  expect(JSON.stringify(shown)).not.toContain('Name');
  expect(shown[2]).toEqual({
    searchableAttributes: ['*'],
    filterableAttributes: [],
    sortableAttributes: [],
  });
  expect(titleFieldOf(new FieldReader().getDescriptors(Account)).name).toBe('email');
  expect(Object.keys(projector.jsonSchema(Account).properties)).toEqual(['name', 'email']);
});
