import { setTimeout } from 'node:timers/promises';
import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  Injectable,
  RequestTimeoutException,
  Scope,
  VersioningType,
  type INestApplication,
  type ModuleMetadata,
  type NestInterceptor,
  type VersioningOptions,
} from '@nestjs/common';
import { APP_INTERCEPTOR, Reflector } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Audience, EntityMeta, Field, FieldModule, RouteMeta } from '@nestwright/field';
import { streamText } from '@nestwright/kit';
import { catchError, map, mergeMap, of, tap } from 'rxjs';
import { Column, DataSource, Entity, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';
import { adapters, bootHttpApp } from '#testing';
import { AdminModule } from '../src';

@Entity()
@EntityMeta()
class Note {
  @PrimaryGeneratedColumn() id!: number;
  @Column('text') @Field() name!: string;
  @ManyToOne(() => Note) @Field() parent?: Note;
}

@Controller('own')
class OwnController {
  static isReleased = false;

  @Get()
  @RouteMeta({ name: 'home', description: 'Home', audience: Audience.Public, sitemap: true })
  json() {
    return { a: 1 };
  }

  @Get('text')
  text() {
    async function* lines() {
      try {
        yield await Promise.resolve('one\n');
        yield 'two\n';
      } finally {
        OwnController.isReleased = true;
      }
    }
    return streamText(lines(), { type: 'text/plain' });
  }
}

/** Walks through a result and changes it in place, as interceptors that rename keys do. */
function shout(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  for (const [key, inner] of Object.entries(value)) {
    Reflect.deleteProperty(value, key);
    Reflect.set(value, key.toUpperCase(), shout(inner));
  }
  return value;
}

const wrap: NestInterceptor = {
  intercept: (context, next) =>
    next.handle().pipe(
      map((data) => {
        const response = context.switchToHttp().getResponse();
        response.status(200).header('Content-Type', 'application/json');
        return { data: shout(data) };
      }),
      catchError(() => of({ failed: true })),
    ),
};

@Injectable({ scope: Scope.REQUEST })
class ScopedWrap implements NestInterceptor {
  intercept = wrap.intercept.bind(wrap);
}

const PAGES = [
  '/admin',
  '/admin/note',
  '/admin/note/records/1',
  '/admin/note/records/404',
  '/admin/note?sort=',
  '/admin/note/export.csv',
  '/admin/api/note/choices/parent',
  '/sitemap.xml',
];

describe.each(adapters)('on %s', (adapter) => {
  async function boot(
    main?: (app: INestApplication) => unknown,
    providers: ModuleMetadata['providers'] = [],
  ) {
    const source = { database: ':memory:', entities: [Note], synchronize: true };
    const imports = [
      TypeOrmModule.forRoot({ type: 'better-sqlite3', ...source }),
      AdminModule.forRoot({ authorize: () => true }),
      FieldModule.forRoot({ baseUrl: 'https://example.com' }),
    ];
    const metadata = { imports, providers, controllers: [OwnController] };
    const { app, url } = await bootHttpApp(adapter, metadata, main);
    await app.get(DataSource).manager.save(Note, { name: 'First' });
    const get = async (path: string, headers = {}) => {
      const response = await fetch(url + path, { headers, redirect: 'manual' });
      const [type, body] = [response.headers.get('content-type'), await response.text()];
      return { path, status: response.status, type, body };
    };
    return { app, get, pages: () => Promise.all(PAGES.map((path) => get(path))) };
  }

  let plain: { status: number }[];
  beforeAll(async () => {
    plain = await (await boot()).pages();
    expect(plain.filter(({ status }) => status >= 400)).toHaveLength(1);
  });

  it('answers as without the interceptors, which still run and still wrap JSON', async () => {
    let calls = 0;
    const count: NestInterceptor = {
      intercept: (_context, next) => next.handle().pipe(tap(() => calls++)),
    };
    const { get, pages } = await boot(
      (app) => app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)), wrap),
      [
        { provide: APP_INTERCEPTOR, useValue: count },
        { provide: APP_INTERCEPTOR, useValue: wrap },
      ],
    );
    expect(await pages()).toEqual(plain);
    expect(calls).toBe(PAGES.length);
    expect((await get('/own')).body).toBe('{"data":{"DATA":{"A":1}}}');
    expect((await get('/admin/api/note')).body).toMatch(/^\{"data":\{"DATA"/);
    expect(await get('/own/text')).toMatchObject({ type: 'text/plain', body: 'one\ntwo\n' });
  });

  it('gets past a request-scoped interceptor', async () => {
    const { pages } = await boot(undefined, [{ provide: APP_INTERCEPTOR, useClass: ScopedWrap }]);
    expect(await pages()).toEqual(plain);
  });

  it('sends a page as an interceptor has edited it', async () => {
    const banner: NestInterceptor = {
      intercept: (_context, next) => next.handle().pipe(map((html) => `${html}<!-- staging -->`)),
    };
    const { get } = await boot((app) => app.useGlobalInterceptors(banner));
    expect((await get('/admin')).body).toMatch(/<!-- staging -->$/);
  });

  it('sends the error of an interceptor that fails late, and lets go of the download', async () => {
    const late: NestInterceptor = {
      intercept: (_context, next) =>
        next.handle().pipe(mergeMap(() => Promise.reject(new RequestTimeoutException()))),
    };
    const { get } = await boot((app) => app.useGlobalInterceptors(late));
    OwnController.isReleased = false;
    expect([(await get('/admin')).status, (await get('/own/text')).status]).toEqual([408, 408]);
    await setTimeout(20);
    expect(OwnController.isReleased).toBe(true);
  });

  it.each<[string, VersioningOptions, object]>([
    ['header', { type: VersioningType.HEADER, header: 'X-V' }, { 'X-V': '1' }],
    ['media-type', { type: VersioningType.MEDIA_TYPE, key: 'v=' }, { Accept: 'text/plain;v=1' }],
    [
      'custom',
      {
        type: VersioningType.CUSTOM,
        extractor: (request) => (request as { headers: { v?: string } }).headers.v ?? '',
      },
      { v: '1' },
    ],
  ])('needs no version under %s versioning, except for JSON', async (_name, options, headers) => {
    const [{ get, pages }, uri] = await Promise.all([
      boot((app) => app.enableVersioning({ ...options, defaultVersion: '1' })),
      boot((app) => app.enableVersioning({ type: VersioningType.URI, defaultVersion: '1' })),
    ]);
    expect(await pages()).toEqual(plain);
    expect((await get('/admin/note', headers)).status).toBe(200);
    expect((await get('/admin/api/note', headers)).status).toBe(200);
    expect((await get('/admin/api/note')).status).toBe(404);
    expect((await uri.get('/v1/admin/note')).status).toBe(200);
    expect((await uri.get('/admin/note')).status).toBe(404);
  });

  it('keeps pages out of the Swagger document', async () => {
    const { app } = await boot();
    const { paths } = SwaggerModule.createDocument(app, new DocumentBuilder().build());
    expect(Object.keys(paths).sort()).toEqual(['/admin/api/{entity}', '/own', '/own/text']);
  });
});
