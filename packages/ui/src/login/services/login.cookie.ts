import { createSecretKey, hkdfSync, type KeyObject } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { V3 } from 'paseto';
import { readCookie, writeCookie } from '../../http/cookies';
import type { UiRequest, UiResponse } from '../../http/ui-request';
import { LoginOptions } from '../login.options';

const FORMAT_VERSION = 1;

export type UserId = string | number;

// On HTTPS the prefix stops a sibling subdomain from planting a login of its own.
const cookieName = ({ protocol }: UiRequest): string =>
  protocol === 'https' ? '__Host-nw_login' : 'nw_login';

// Derived, so that a token which the app makes with the same secret does not pass.
const keyOf = (secret: string): KeyObject =>
  createSecretKey(Buffer.from(hkdfSync('sha256', secret, '', 'nestwright-login', 32)));

/** Keeps a user's id in the browser, as a PASETO v3.local token that holds its own expiry. */
@Injectable()
export class LoginCookie {
  readonly #keys: KeyObject[];

  constructor(private readonly options: LoginOptions) {
    this.#keys = [options.secret].flat().map(keyOf);
  }

  async write(request: UiRequest, response: UiResponse, userId: UserId): Promise<void> {
    const { maxAgeSeconds } = this.options;
    const exp = new Date(Date.now() + maxAgeSeconds * 1000).toISOString();
    const claims = { formatVersion: FORMAT_VERSION, userId, exp };
    // No time of issue, which an instance whose clock is behind would refuse.
    const value = await V3.encrypt(claims, this.#keys[0] as KeyObject, { iat: false });
    writeCookie(request, response, { name: cookieName(request), value, maxAgeSeconds });
  }

  /** Undefined for a cookie that is missing, forged, expired or of an unknown format. */
  async read(request: UiRequest): Promise<UserId | undefined> {
    const token = readCookie(request, cookieName(request));
    if (!token) return undefined;
    for (const key of this.#keys) {
      const claims = await V3.decrypt<Record<string, unknown>>(token, key).catch(() => undefined);
      if (claims?.formatVersion === FORMAT_VERSION) return claims.userId as UserId;
    }
    return undefined;
  }

  clear(request: UiRequest, response: UiResponse): void {
    writeCookie(request, response, { name: cookieName(request), value: '', maxAgeSeconds: 0 });
  }
}
