import { overlay } from '../decorators/member-store';
import type { FieldDescriptor } from '../describe/field.descriptor';
import type { RouteDescriptor } from '../routes/route-meta.types';
import { valueSchema } from './json-schema';

type Node = Record<string, unknown>;

/** The parts of an OpenAPI document that get descriptions. */
export interface OpenApiDocument {
  paths: Record<string, object>;
  components?: { schemas?: Record<string, object> };
}

// OpenAPI 3.0 has `example` and `nullable` where JSON Schema has `examples` and a list of types.
function openApiProperty(field: FieldDescriptor): Node {
  const { examples, ...schema } = valueSchema(field);
  return overlay<Node>(
    { ...schema },
    {
      example: examples?.[0],
      writeOnly: field.writeOnly,
      nullable: schema.type && !field.required ? true : undefined,
    },
  );
}

/** Adds fields to the schema of a class. Whatever the document says already stays. */
export function describeSchema(
  schema: Node,
  fields: readonly FieldDescriptor[],
  description?: string,
): void {
  const properties = (schema.properties ??= {}) as Record<string, Node>;
  for (const field of fields) {
    const given = properties[field.name];
    if (!given && field.required)
      schema.required = [...((schema.required as string[] | undefined) ?? []), field.name];
    // Keywords beside a reference are ignored, and those of another type would contradict it.
    const described = openApiProperty(field);
    const fits = !given || given.type === described.type;
    if (!given?.$ref)
      properties[field.name] = overlay(
        fits ? described : overlay<Node>({}, { description: field.description }),
        given,
      );
  }
  if (description) schema.description ??= description;
}

/** Gives a route's operations its description as their summary, and its tags. */
export function describeOperations({ paths }: OpenApiDocument, route: RouteDescriptor): void {
  const own = route.paths.map((path) => path.replace(/[{}]/g, '').replace(/[:*]([\w$]+)/g, '{$1}'));
  for (const [path, item] of Object.entries(paths)) {
    const operation = (item as Record<string, Node | undefined>)[route.method.toLowerCase()];
    // The id finds it where the document leaves out the global prefix.
    if (
      !operation ||
      !(own.includes(path) || operation.operationId === `${route.controller.name}_${route.handler}`)
    )
      continue;
    operation.summary ||= route.description;
    operation.tags = [
      ...new Set([...route.tags, ...((operation.tags as string[] | undefined) ?? [])]),
    ];
  }
}
