import { AbstractUxModule, Kit } from '@nestwright/kit';
import { AccessChecker } from './access/access.checker';
import { AccessPolicies } from './access/access.policies';
import { AccessReporter } from './access/access.reporter';
import { decorateControllersProvider } from './access/decorate-controllers';
import { GuardRunner } from './access/guard.runner';
import { LoginState } from './access/login.state';
import { CsrfProtection } from './csrf/csrf.protection';
import { FormExtension } from './form/form.extension';
import { GridExtension } from './grid/view/grid.extension';
import { Menu } from './menu/menu';
import { IconExtension } from './page/icon.extension';
import { PageRenderer } from './page/page.renderer';
import { UiOptions } from './ui.options';

/** The layout, menu, forms and access check that all Nestwright pages share. */
@Kit({
  dir: __dirname,
  options: UiOptions,
  assetPackage: '@nestwright/ui',
  providers: [
    AccessChecker,
    AccessPolicies,
    AccessReporter,
    CsrfProtection,
    decorateControllersProvider,
    FormExtension,
    GridExtension,
    GuardRunner,
    IconExtension,
    LoginState,
    Menu,
    PageRenderer,
  ],
})
export class UiModule extends AbstractUxModule<UiOptions> {}
