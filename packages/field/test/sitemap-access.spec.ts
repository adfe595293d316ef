import { Controller, Get, SetMetadata } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { FieldModule, RouteMeta } from '@nestwright/field';
import { RouteName } from '@nestwright/kit';
import { adapters, bootHttpApp } from '#testing';

@Controller()
class HomeController {
  @Get()
  @RouteName('home')
  @RouteMeta({ description: 'Home', audience: 'public', sitemap: true })
  home() {}
}

const publicOnly = {
  canActivate: (context) => Reflect.hasMetadata('public', context.getHandler()),
};

it.each(adapters)(
  'takes the sitemap past a global guard with decorators, on %s',
  async (adapter) => {
    const statuses = [];
    for (const decorators of [[SetMetadata('public', true)], undefined]) {
      const { url } = await bootHttpApp(adapter, {
        imports: [FieldModule.forRootAsync({ useFactory: () => ({ decorators }) })],
        controllers: [HomeController],
        providers: [{ provide: APP_GUARD, useValue: publicOnly }],
      });
      statuses.push((await fetch(`${url}/sitemap.xml`)).status);
    }
    expect(statuses).toEqual([200, 403]);
  },
);
