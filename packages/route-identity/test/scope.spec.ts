import { Controller, Get, SetMetadata, UseGuards } from '@nestjs/common';
import {
  AbstractGraphQLDriver,
  Args,
  Field,
  GraphQLModule,
  GraphQLSchemaHost,
  InputType,
  Query,
  Resolver,
} from '@nestjs/graphql';
import { TypeOrmModule } from '@nestjs/typeorm';
import { RouteIdentity, RouteIdentityModule } from '@nestwright/route-identity';
import { graphql } from 'graphql';
import { DataSource } from 'typeorm';
import { adapters, bootHttpApp, createDatabase, describeEachDatabase } from '#testing';
import { entities, Project, Tenant } from './fixtures/entities';

const logIn = {
  canActivate(context) {
    const request = context.switchToHttp().getRequest();
    request.user = { tenant: request.headers.tenant };
    return true;
  },
};

const scope = ({ user: { tenant } }, entity) => {
  if (tenant === 'root') return undefined;
  if (tenant === 'nobody') return [];
  if (entity === Tenant) return [{ code: tenant }, { code: 'shared' }];
  return Promise.resolve({ tenant: { code: tenant } });
};

let dataSource: DataSource;
const finder = ({ projectCode }) =>
  dataSource.manager.findOne(Project, {
    where: { code: projectCode },
    relations: { tenant: true },
  });

@Controller(':tenantId')
@UseGuards(logIn)
class ProjectsController {
  @Get()
  tenant(@RouteIdentity() tenant: Tenant) {
    return tenant.code;
  }

  @Get(':projectCode')
  project(@RouteIdentity({ withDeleted: true }) project: Project) {
    return project.code;
  }

  @Get(':projectCode/found')
  found(@RouteIdentity({ finder }) project: Project) {
    return project.code;
  }
}

async function boot(adapter, kind, { imports = [], ...metadata }) {
  const { options } = await createDatabase(kind);
  const booted = await bootHttpApp(adapter, {
    imports: [
      TypeOrmModule.forRoot({ ...options, entities, synchronize: true }),
      RouteIdentityModule.forRoot({ scope }),
      ...imports,
    ],
    ...metadata,
  });
  dataSource = booted.app.get(DataSource);
  for (const code of ['acme', 'beta', 'shared']) {
    const tenant = await dataSource.manager.save(Tenant, { code });
    await dataSource.manager.save(Project, { code: `${code}-1`, tenant });
    await dataSource.manager.save(Project, { code: 'gone', tenant, deletedAt: new Date() });
  }
  return booted;
}

describeEachDatabase('a scope', (kind) => {
  it.each(adapters)('keeps a user to their tenant on %s', async (adapter) => {
    const { url } = await boot(adapter, kind, { controllers: [ProjectsController] });
    const paths = ['', '/$-1', '/gone', '/$-1/found'];
    const statuses = (tenant, owner) =>
      Promise.all(
        paths.map(async (path) => {
          const headers = tenant && { tenant };
          return (await fetch(`${url}/${owner}${path.replace('$', owner)}`, { headers })).status;
        }),
      );

    expect(await statuses('acme', 'acme')).toEqual([200, 200, 200, 200]);
    expect(await statuses('acme', 'beta')).toEqual([404, 404, 404, 404]);
    expect(await statuses('acme', 'shared')).toEqual([200, 404, 404, 404]);
    expect(await statuses('root', 'beta')).toEqual([200, 200, 200, 200]);
    expect(await statuses('nobody', 'beta')).toEqual([404, 404, 404, 404]);
    expect(await statuses(undefined, 'beta')).toEqual([500, 500, 500, 500]);
  });
});

describe('in a GraphQL resolver', () => {
  @InputType()
  class Choice {
    @Field() code: string;
  }

  @Resolver()
  class ProjectsResolver {
    @Query(() => String)
    project(
      @Args('tenantId') _tenant: string,
      @Args('input') _input: Choice,
      @RouteIdentity({ params: { projectCode: 'input.code' } }) project: Project,
    ) {
      return project.code;
    }

    @Query(() => String, { nullable: true })
    tenant(@Args('tenantId') _tenant: string, @RouteIdentity() tenant: Tenant) {
      return tenant.code;
    }

    @Query(() => String)
    forgetful(@RouteIdentity() tenant: Tenant) {
      return tenant.code;
    }
  }

  /** Builds the schema and serves nothing: the test runs it as a server would. */
  class Driver extends AbstractGraphQLDriver {
    async start() {}
    async stop() {}
  }

  it("resolves from each field's arguments, within the scope", async () => {
    const { app } = await boot('express', 'sqlite', {
      imports: [GraphQLModule.forRoot({ driver: Driver, autoSchemaFile: true })],
      providers: [ProjectsResolver],
    });
    const { schema } = app.get(GraphQLSchemaHost);
    const ask = (source) =>
      graphql({ schema, source, contextValue: { req: { user: { tenant: 'acme' } } } });

    const { data, errors } = await ask(`{
      project(tenantId: "acme", input: { code: "acme-1" })
      own: tenant(tenantId: "acme")
      shared: tenant(tenantId: "shared")
      other: tenant(tenantId: "beta")
    }`);
    expect(data).toEqual({ project: 'acme-1', own: 'acme', shared: 'shared', other: null });
    expect(errors.map(({ message }) => message)).toEqual(['Tenant not found']);
    expect((await ask('{ forgetful }')).errors[0].message).toMatch(/has no argument "tenantId"/);
  });

  it('is checked at boot', async () => {
    @Resolver()
    class WrongResolver {
      @Query(() => String)
      wrong(@RouteIdentity({ relations: ['owner'] }) tenant: Tenant) {
        return tenant.code;
      }
    }
    await expect(boot('express', 'sqlite', { providers: [WrongResolver] })).rejects.toThrow(
      /WrongResolver.wrong\(\): Tenant has no relation "owner"/,
    );
  });
});

it.each([
  ['microservice', 'microservices:pattern'],
  ['WebSocket', 'websockets:message_mapping'],
])('stops the boot in a %s handler', async (transport, key) => {
  class Handlers {
    @SetMetadata(key, true)
    handle(@RouteIdentity() tenant: Tenant) {
      return tenant;
    }
  }
  await expect(boot('express', 'sqlite', { providers: [Handlers] })).rejects.toThrow(
    new RegExp(`Handlers.handle\\(\\).* not in a ${transport} handler`),
  );
});
