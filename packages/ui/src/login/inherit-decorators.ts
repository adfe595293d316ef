import type { Provider } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { awaitMounts, serveDecorated } from '@nestwright/kit/internal/controllers';
import { SHARED_MODULE } from '../access/access-policy';
import { UiOptions } from '../ui.options';
import { LoginController } from './controllers/login.controller';
import { LoginOptions } from './login.options';

async function inheritDecorators(
  app: ModulesContainer,
  own: LoginOptions,
  { decorators }: UiOptions,
): Promise<void> {
  if (own.decorators || !decorators?.length) return;
  await awaitMounts(app);
  const host = [...app.values()].find(({ controllers }) => controllers.has(LoginController));
  if (host)
    await serveDecorated(app, host, LoginController, { decorators, givenTo: SHARED_MODULE });
}

/** `UiModule` decorates only controllers behind the access check, which the login cannot be. */
export const inheritDecoratorsProvider: Provider = {
  provide: Symbol('login decorated'),
  inject: [ModulesContainer, LoginOptions, UiOptions],
  useFactory: inheritDecorators,
};
