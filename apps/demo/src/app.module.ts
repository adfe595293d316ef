import { join } from 'node:path';
import { Module } from '@nestjs/common';
import { ConfigModule } from '@nestjs/config';
import { HttpAdapterHost } from '@nestjs/core';
import { EventEmitterModule } from '@nestjs/event-emitter';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AdminModule } from '@nestwright/admin';
import { BadBotModule } from '@nestwright/bad-bot';
import { FieldModule } from '@nestwright/field';
import { ImportModule } from '@nestwright/import';
import { KeyValueModule } from '@nestwright/key-value';
import { KitModule } from '@nestwright/kit';
import { RouteIdentityModule } from '@nestwright/route-identity';
import { SettingsModule } from '@nestwright/settings';
import { UiModule } from '@nestwright/ui';
import { AirportsModule } from './airports/airports.module';
import type { DemoUser } from './auth/admin.password';
import { AuthModule } from './auth/auth.module';
import { CatalogModule } from './catalog/catalog.module';
import { databaseOptions } from './database.options';
import { demoConfig, type DemoConfig } from './demo.config';
import { FlightsModule } from './flights/flights.module';
import { HomeController } from './home.controller';
import { translateLabel } from './labels';
import { LoadCommand } from './load.command';
import { PostersModule } from './posters/posters.module';
import { SiteSettings } from './site.settings';

@Module({
  imports: [
    ConfigModule.forRoot({ isGlobal: true, load: [demoConfig] }),
    EventEmitterModule.forRoot(),
    TypeOrmModule.forRootAsync({ inject: [demoConfig.KEY], useFactory: databaseOptions }),
    KitModule.forRoot({ templatesDir: join(__dirname, 'templates') }),
    UiModule.forRoot({
      title: 'Nestwright demo',
      homeUrl: '/',
      authorize: ({ user }: { user?: DemoUser }) => user?.role === 'admin',
    }),
    AuthModule,
    AdminModule.forRoot(),
    BadBotModule.forRoot({ store: 'database' }),
    KeyValueModule.forRoot(),
    FieldModule.forRoot({ translator: translateLabel }),
    ImportModule.forRoot(),
    RouteIdentityModule.forRoot(),
    SettingsModule.forRootAsync({
      settings: [SiteSettings],
      inject: [demoConfig.KEY],
      useFactory: ({ dataDir }: DemoConfig) => ({ file: join(dataDir, 'settings.json') }),
    }),
    AirportsModule.forRoot(),
    CatalogModule,
    FlightsModule,
    PostersModule,
  ],
  controllers: [HomeController],
  providers: [LoadCommand],
})
export class AppModule {
  constructor({ httpAdapter }: HttpAdapterHost) {
    // Loopback is never banned, so a visitor plays a proxy to try the shield. Commands have no adapter.
    httpAdapter
      ?.getInstance<{ set(name: string, value: string): void }>()
      .set('trust proxy', 'loopback');
  }
}
