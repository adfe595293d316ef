import type { App } from '../project/app';
import type { Names } from '../project/names';
import type { EntitySource } from '../source/read-entity';

export interface Resource {
  app: App;
  entity: EntitySource;
  names: Names;
  plural: Names;
  /** What the item route returns. */
  columns: string[];
  listFile: string;
  itemFile: string;
  /** With the keys of the entity's parents. */
  itemPath: string;
}

/** Words that cannot name a parameter, of those that an entity is likely to be called. */
const RESERVED =
  /^(arguments|break|case|catch|class|default|delete|enum|export|function|import|interface|package|private|public|return|static|switch|yield)$/;

const importMetadata = ({ packages }: App): string => `\
import {
  Audience,
  ControllerMeta,
  Purpose,
  RouteMeta,
} from '${packages.ours('field')}';`;

export function listController({ app, entity, names, plural, listFile }: Resource): string {
  const { className } = entity;
  return `\
import { Controller, Get, Req } from '@nestjs/common';
import { EntityLister, type ListResult } from '${app.packages.ours('admin')}';
${importMetadata(app)}
import type { UiRequest } from '${app.packages.ours('ui')}';
${app.importLine(className, listFile, entity.file)}

@Controller('${plural.kebab}')
@ControllerMeta({ entity: ${className}, audience: Audience.Api })
export class ${names.pascal}ListController {
  constructor(private readonly lister: EntityLister) {}

  /** Takes \`page\`, \`limit\`, \`sortBy\`, \`search\` and \`filter.<field>\`. */
  @Get()
  @RouteMeta({
    name: '${names.snake}_list',
    description: '${plural.label}',
    purpose: Purpose.List,
  })
  list(@Req() request: UiRequest): Promise<ListResult<Partial<${className}>>> {
    return this.lister.list(${className}, request);
  }
}
`;
}

export function itemController({
  app,
  entity,
  names,
  columns,
  itemFile,
  itemPath,
}: Resource): string {
  const { className } = entity;
  const parameter = RESERVED.test(names.camel) ? 'item' : names.camel;
  return `\
import { Controller, Get } from '@nestjs/common';
${importMetadata(app)}
import { RouteIdentity } from '${app.packages.ours('route-identity')}';
${app.importLine(className, itemFile, entity.file)}

@Controller('${itemPath}')
@ControllerMeta({ entity: ${className}, audience: Audience.Api })
export class ${names.pascal}ItemController {
  @Get()
  @RouteMeta({
    name: '${names.snake}_show',
    description: '${names.label}',
    purpose: Purpose.Show,
    parents: ['${names.snake}_list'],
  })
  show(@RouteIdentity() ${parameter}: ${className}): Partial<${className}> {
    // By name, so that no secret column is ever sent.
    return {
${columns.map((name) => `      ${name}: ${parameter}${/^['"]/.test(name) ? `[${name}]` : `.${name}`},`).join('\n')}
    };
  }
}
`;
}
