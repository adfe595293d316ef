import type { Provider, Type } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { NestwrightError } from '@nestwright/kit';
import {
  awaitMounts,
  awaitProvider,
  decorationOf,
  handlersOf,
  serveDecorated,
} from '@nestwright/kit/internal/controllers';
import { UiOptions } from '../ui.options';
import type { AbstractAccessOptions } from './abstract-access.options';
import { accessOf, optionsBehind } from './access';
import { AccessPolicy } from './access-policy';

/** The access guard injects it, so that no controller behind the check is created before. */
export const CONTROLLERS_DECORATED = Symbol('controllers decorated');

/** `Public()` would open a route that has no check to take the global guard's place. */
function assertWhollyChecked(controller: Type, { decoration }: AccessPolicy): void {
  const unchecked = [...handlersOf(controller)]
    .filter(([, handler]) => accessOf(controller, handler).length === 0)
    .map(([name]) => `${name}()`);
  if (unchecked.length === 0) return;
  throw new NestwrightError(
    'UI_DECORATORS_UNSAFE',
    `The decorators of ${decoration.givenTo} would also hold for ${unchecked.join(', ')} of ` +
      `${controller.name}, with no access check. Put @RequireAccess() on that class, or move the ` +
      `handlers that have none to a controller of their own.`,
  );
}

async function decorateControllers(app: ModulesContainer, shared: UiOptions): Promise<void> {
  await awaitMounts(app);
  const modules = [...app.values()];
  for (const host of modules) {
    for (const { metatype } of host.controllers.values()) {
      const controller = metatype as Type;
      const [options] = optionsBehind(controller);
      const owner = options && modules.find(({ providers }) => providers.has(options));
      // The kit has applied what a module was given for its own controllers.
      if (!owner || decorationOf(controller)) continue;
      const own = await awaitProvider<AbstractAccessOptions>(owner, options);
      const policy = new AccessPolicy(options, own, shared);
      if (policy.decoration.decorators.length === 0) continue;
      assertWhollyChecked(controller, policy);
      await serveDecorated(app, host, controller, policy.decoration);
    }
  }
}

/** Gives each controller behind the access check its module's `decorators`, wherever it is mounted. */
export const decorateControllersProvider: Provider = {
  provide: CONTROLLERS_DECORATED,
  inject: [ModulesContainer, UiOptions],
  useFactory: decorateControllers,
};
