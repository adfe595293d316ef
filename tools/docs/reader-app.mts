// What the manual's examples take to be in the reader's app already.
import type { CanActivate, ExecutionContext } from '@nestjs/common';
import type { registerAs } from '@nestjs/config';
import type { ModulesContainer } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { Dimension, Dimensions } from '@nestwright/dimensions';
import type { FieldReader } from '@nestwright/field';
import type { EntityImporter, ImportConverter, ImportReader } from '@nestwright/import';
import type { KeyValueService } from '@nestwright/key-value';
import type { ImportQueue } from '@nestwright/import/bullmq';
import {
  AbstractKitModule,
  AbstractKitOptions,
  type KitIndex,
  type UrlGenerator,
} from '@nestwright/kit';
import type * as settings from '@nestwright/settings';
import type * as ui from '@nestwright/ui';
import { AbstractAccessOptions } from '@nestwright/ui';
import type { DataSource, Repository } from 'typeorm';

/** Stands around an example that shows members of a class. */
export declare class AnyProvider {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the rest of it is not shown
  [member: string]: any;
}

export declare class Movie {
  id: number;
  title: string;
  year: number;
  published: boolean;
  distributor: Distributor;
}
export declare class Distributor {
  code: string;
  name: string;
}
export declare class Project {
  code: string;
}
export declare class User {
  id: number;
  tenantId: number;
  email: string;
}
export declare class Work {
  size: Dimensions;
  rim: Dimension | null;
}
export declare class Colour {
  hex: string;
  static parse(text: unknown): Colour;
}
export declare class MailSettings {
  sender: string;
  footer: string;
  maxRetries: number;
  copies: string[];
}
export declare class SmtpSettings {
  host: string;
}
export declare class ShopOptions extends AbstractAccessOptions {}
export declare class ClaimsOptions extends AbstractKitOptions {
  pageSize: number;
}
export declare class ClaimsModule extends AbstractKitModule<ClaimsOptions> {}
export declare class ClaimsService {
  find(status: string, limit: number): Promise<{ title: string }[]>;
}
export declare class SanctionsService {
  cover(country: string): Promise<boolean>;
}
export declare class SessionGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean;
}
export declare class RolesGuard extends SessionGuard {}
export declare function Roles(...roles: string[]): ClassDecorator & MethodDecorator;
export declare function Public(): ClassDecorator & MethodDecorator;
export declare class AuthModule {}
export declare class AuthService {
  validateUser(email: string, password: string): Promise<User | null>;
  findUser(id: number): Promise<User | null>;
}
export declare const CarrierChoices: new () => settings.SettingsChoiceProvider;
export declare const MyStore: new (url: string) => settings.SettingsStore;

export declare const app: NestExpressApplication;
export declare const converter: ImportConverter;
export declare const dataSource: DataSource;
export declare const domains: settings.SettingsDomains;
export declare const fieldReader: FieldReader;
export declare const forms: settings.SettingsForms;
export declare const importer: EntityImporter;
export declare const imports: ImportQueue;
export declare const kv: KeyValueService;
export declare const manager: settings.SettingsManager;
export declare const modulesContainer: ModulesContainer;
export declare const reader: ImportReader;
export declare const urls: UrlGenerator;
export declare const works: Repository<Work>;

export declare const actor: string, exportUrl: string, url: string;
export declare const authorize: ui.Authorize;
export declare const body: object, claim: object;
export declare const claimsConfig: ReturnType<typeof registerAs<{ pageSize: number }>>;
export declare const messages: Record<string, Record<string, string>>;
export declare const ownFields: ui.FormField[];
export declare const project: Project;
export declare const request: ui.UiRequest, response: ui.UiResponse;
export declare const source: ui.GridSource;
export declare const user: User, users: User[];
export declare function slug(text: unknown): string;
export declare class AppModule {}
export declare const kitIndex: KitIndex;
