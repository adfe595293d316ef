import { Body, Controller, Get, Post, Req } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import { IsEmail, IsString } from 'class-validator';
import type { UserEntity } from '../users/user.entity.js';
import { AuthService } from './auth.service.js';
import type { Claims } from './jwt.strategy.js';
import { Public } from './public.decorator.js';

class LoginDto {
  @IsEmail()
  email!: string;

  @IsString()
  password!: string;
}

@Controller({ path: 'auth', version: '1' })
export class AuthController {
  constructor(
    private readonly auth: AuthService,
    private readonly jwt: JwtService,
  ) {}

  @Post('login')
  @Public()
  async login(@Body() { email, password }: LoginDto): Promise<{ token: string }> {
    const { id, role } = await this.auth.validateUser(email, password);
    return { token: await this.jwt.signAsync({ id, role: { id: role.id } }) };
  }

  @Get('me')
  me(@Req() { user }: { user: Claims }): Promise<UserEntity | null> {
    return this.auth.findUser(user.id);
  }
}
