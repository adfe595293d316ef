/** What differs between the modules that the `admin` generator writes. */
export interface AdminModuleParts {
  className: string;
  importLines: string[];
  /** The entries of `imports` that stand around the login's. */
  before: string[];
  after: string[];
}

export const AUTHORIZE =
  'authorize: ({ user }: { user?: Account }) => user?.mayAdminister === true,';

export const moduleSource = ({
  className,
  importLines,
  before,
  after,
}: AdminModuleParts): string => `\
import { randomBytes } from 'node:crypto';
import { Module } from '@nestjs/common';
${importLines.join('\n')}

/** What findUser gives becomes request.user. Add what else you need there. */
interface Account {
  id: string | number;
  mayAdminister: boolean;
}

// Production does not start without LOGIN_SECRET. Elsewhere a restart then logs everyone out.
const loginSecret = () =>
  process.env.LOGIN_SECRET ??
  (process.env.NODE_ENV === 'production' ? undefined : randomBytes(32).toString('hex'));

@Module({
  imports: [
${[
  ...before,
  `LoginModule.forRootAsync({
      // Name the service that knows your users, and the module that exports it.
      imports: [],
      inject: [],
      useFactory: () => ({
        secret: loginSecret(),
        // TODO: give the user if the password is theirs, and else nothing:
        // ({ username, password }) => auth.validateUser(username, password)
        verify: () => undefined,
        // TODO: give the Account for that user's id, and nothing for one who is gone:
        // async (id: number) => {
        //   const user = await users.findById(id);
        //   return user && { id, mayAdminister: user.role === 'admin' };
        // }
        findUser: (): Account | undefined => undefined,
      }),
    })`,
  ...after,
]
  .map((entry) => `    ${entry},`)
  .join('\n')}
  ],
})
export class ${className} {}
`;

export const specSource = (kit: string, rootImport: string, root: string): string => `\
import type { INestApplication } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { UrlGenerator } from '${kit}';
${rootImport}

describe('the admin', () => {
  let app: INestApplication;

  const urlOf = async (route: string) => (await app.getUrl()) + app.get(UrlGenerator).path(route);

  beforeEach(async () => {
    const module = await Test.createTestingModule({ imports: [${root}] }).compile();
    app = module.createNestApplication();
    await app.listen(0, '127.0.0.1');
  });

  afterEach(() => app.close());

  it('sends a visitor to the login', async () => {
    const response = await fetch(await urlOf('admin_dashboard'));

    expect(response.url).toContain(await urlOf('login_page'));
    expect(response.status).toBe(200);
  });

  it('refuses a wrong password', async () => {
    const response = await fetch(await urlOf('login_page'), {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ username: 'admin', password: 'not the password' }),
    });

    expect(response.status).toBe(401);
  });
});
`;
