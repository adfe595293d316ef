import 'dotenv/config';
import type { Server } from 'node:http';
import type { INestApplication } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import request from 'supertest';
import { AppModule } from '../src/app.module.js';
import { configureHttp } from '../src/http/configure-http.js';

describe('the API', () => {
  let app: INestApplication<Server>;

  async function listUsersAs(name: string) {
    const { body } = await request(app.getHttpServer())
      .post('/api/v1/auth/login')
      .send({ email: `${name.toLowerCase()}@example.com`, password: `secret of ${name}` })
      .expect(201);
    return request(app.getHttpServer())
      .get('/api/v1/users')
      .auth(body.result.token, { type: 'bearer' });
  }

  beforeAll(async () => {
    const module = await Test.createTestingModule({ imports: [AppModule] }).compile();
    app = module.createNestApplication();
    configureHttp(app);
    await app.init();
  }, 60_000);

  afterAll(() => app.close());

  it('needs a token, and the role', async () => {
    await request(app.getHttpServer()).get('/api/v1/users').expect(401);
    expect((await listUsersAs('Bob')).status).toBe(403);
  });

  it('lists users in the envelope, with their roles and without their passwords', async () => {
    const { body, text } = await listUsersAs('Ada');

    expect(body.result[0]).toMatchObject({ email: 'ada@example.com', role: { id: 'admin' } });
    expect(text).not.toMatch(/password/i);
  });
});
