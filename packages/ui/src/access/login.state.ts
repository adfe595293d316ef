import { Injectable, type CanActivate } from '@nestjs/common';
import { TemplateFunction } from '@nestwright/kit';
import type { UiRequest } from '../http/ui-request';

/** What the access check and the layout know of `LoginModule`, which an app may not have. */
@Injectable()
export class LoginState {
  /** The global guard by which it sets `request.user`. */
  guard?: CanActivate;
  logoutUrl?: string;
  /** The requests whose user comes from its cookie. */
  readonly loggedIn = new WeakSet<UiRequest>();

  /** Whether a refusal should ask the visitor to log in. */
  isNeededBy(request: UiRequest): boolean {
    return this.guard !== undefined && !request.user;
  }

  @TemplateFunction('ui_logout_url')
  logoutUrlFor(request: UiRequest): string | undefined {
    return this.loggedIn.has(request) ? this.logoutUrl : undefined;
  }
}
