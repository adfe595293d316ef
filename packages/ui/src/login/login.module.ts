import { AbstractKitModule, Kit } from '@nestwright/kit';
import { UiModule } from '../ui.module';
import { inheritDecoratorsProvider } from './inherit-decorators';
import { LoginOptions } from './login.options';

/** A login page and its cookie, for the app's own users. It sets `request.user` on our routes. */
@Kit({
  dir: __dirname,
  options: LoginOptions,
  routePrefix: '',
  requires: [UiModule],
  providers: [inheritDecoratorsProvider],
})
export class LoginModule extends AbstractKitModule<LoginOptions> {}
