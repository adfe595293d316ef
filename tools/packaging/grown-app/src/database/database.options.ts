import type { DataSourceOptions } from 'typeorm';
import { RoleEntity } from '../users/role.entity.js';
import { UserEntity } from '../users/user.entity.js';
import { CreateUsers1700000000000 } from './migrations/1700000000000-create-users.js';
import { SeedUsers1700000001000 } from './migrations/1700000001000-seed-users.js';

export function databaseOptions(): DataSourceOptions {
  const url = process.env.DATABASE_URL;
  if (!url) throw new Error('DATABASE_URL is not set.');
  return {
    type: 'postgres',
    url,
    logging: true,
    entities: [UserEntity, RoleEntity],
    migrations: [CreateUsers1700000000000, SeedUsers1700000001000],
  };
}
