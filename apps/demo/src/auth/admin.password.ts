import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Inject, Injectable } from '@nestjs/common';
import { demoConfig, type DemoConfig } from '../demo.config';

interface Credential {
  formatVersion: 1;
  salt: string;
  hash: string;
}

export interface DemoUser {
  id: string;
  role: 'admin';
}

async function credentialFor(password: string, salt: string): Promise<Credential> {
  const hash = (await promisify(scrypt)(password, salt, 32)) as Buffer;
  return { formatVersion: 1, salt, hash: hash.toString('hex') };
}

/** The administrator's password: `ADMIN_PASSWORD`, or one made at first start and kept as a hash. */
@Injectable()
export class AdminPassword {
  readonly file: string;
  private credential?: Credential;

  constructor(@Inject(demoConfig.KEY) private readonly config: DemoConfig) {
    this.file = join(config.dataDir, 'admin-password.json');
  }

  /** Its id changes with the password, so a new password ends every login. */
  get user(): DemoUser | undefined {
    return this.credential && { id: this.credential.hash, role: 'admin' };
  }

  /** Gives the password if it had to be made, which is the one time that it can be shown. */
  async prepare(): Promise<string | undefined> {
    const { adminPassword, dataDir } = this.config;
    if (adminPassword) this.credential = await credentialFor(adminPassword, dataDir);
    else if (existsSync(this.file))
      this.credential = JSON.parse(readFileSync(this.file, 'utf8')) as Credential;
    if (this.credential) return undefined;

    const password = randomBytes(10).toString('hex');
    this.credential = await credentialFor(password, randomBytes(16).toString('hex'));
    mkdirSync(dataDir, { recursive: true });
    writeFileSync(this.file, JSON.stringify(this.credential), { mode: 0o600 });
    return password;
  }

  async matches(password: string): Promise<boolean> {
    if (!this.credential) return false;
    const { hash } = await credentialFor(password, this.credential.salt);
    return timingSafeEqual(Buffer.from(hash), Buffer.from(this.credential.hash));
  }
}
