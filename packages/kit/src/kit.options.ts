import type { Type, VersioningOptions } from '@nestjs/common';
import { IsArray, IsBoolean, IsNotEmpty, IsObject, IsOptional, IsString } from 'class-validator';
import { runsBesideSource } from './discovery/source-folder';
import { AbstractKitOptions } from './options/abstract-kit.options';

/** The options of `KitModule`. Its `routesEnabled` and `routePrefix` apply to assets. */
export class KitOptions extends AbstractKitOptions {
  /** The app's own templates. `modules/Claims/list.njk` in it overrides `@Claims/list.njk`. */
  @IsString()
  @IsNotEmpty()
  templatesDir: string = 'templates';

  /** With `false`, templates and assets are read again on each use, as they are in development. */
  @IsBoolean()
  cache: boolean = !runsBesideSource();

  /** Commands to leave out, by name or by class. */
  @IsArray()
  excludeCommands: (string | Type)[] = [];

  /** In place of `app.setGlobalPrefix()`, which commands never see because they skip `main.ts`. */
  @IsOptional()
  @IsString()
  globalPrefix?: string;

  /** In place of `app.enableVersioning()`, for the same reason. */
  @IsOptional()
  @IsObject()
  versioning?: VersioningOptions;
}
