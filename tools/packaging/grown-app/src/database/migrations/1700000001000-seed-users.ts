import { hash } from 'bcryptjs';
import type { MigrationInterface, QueryRunner } from 'typeorm';

const USERS = [
  ['Ada', 'admin'],
  ['Bob', 'member'],
  ['Cy', 'admin'],
];

export class SeedUsers1700000001000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`INSERT INTO "role" VALUES ('admin', 'Admin'), ('member', 'Member')`);
    for (const [name, role] of USERS) {
      await runner.query(
        'INSERT INTO "user" ("email", "password", "firstName", "roleId") VALUES ($1, $2, $3, $4)',
        [`${name.toLowerCase()}@example.com`, await hash(`secret of ${name}`, 4), name, role],
      );
    }
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('TRUNCATE "user", "role" RESTART IDENTITY');
  }
}
