import { Module } from '@nestjs/common';
import { LoginModule } from '@nestwright/ui/login';
import { demoConfig, type DemoConfig } from '../demo.config';
import { AdminPassword } from './admin.password';
import { loginSecretIn } from './login.secret';

@Module({ providers: [AdminPassword], exports: [AdminPassword] })
class PasswordModule {}

/** The login, for the demo's one user. */
@Module({
  imports: [
    LoginModule.forRootAsync({
      imports: [PasswordModule],
      inject: [AdminPassword, demoConfig.KEY],
      useFactory: (admin: AdminPassword, { dataDir }: DemoConfig) => ({
        secret: loginSecretIn(dataDir),
        verify: async ({ password }) => (await admin.matches(password)) && admin.user,
        findUser: (id) => id === admin.user?.id && admin.user,
      }),
    }),
  ],
})
export class AuthModule {}
