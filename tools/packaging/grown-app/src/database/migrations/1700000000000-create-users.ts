import type { MigrationInterface, QueryRunner } from 'typeorm';

export class CreateUsers1700000000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('CREATE TABLE "role" ("id" varchar PRIMARY KEY, "name" varchar NOT NULL)');
    await runner.query(`CREATE TABLE "user" (
      "id" serial PRIMARY KEY,
      "email" varchar NOT NULL CONSTRAINT "user_email" UNIQUE,
      "password" varchar NOT NULL,
      "firstName" varchar,
      "createdAt" timestamp NOT NULL DEFAULT now(),
      "updatedAt" timestamp NOT NULL DEFAULT now(),
      "deletedAt" timestamp,
      "roleId" varchar NOT NULL CONSTRAINT "user_role" REFERENCES "role"
    )`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE "user", "role"');
  }
}
