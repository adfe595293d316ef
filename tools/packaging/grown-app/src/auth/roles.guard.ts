import {
  Injectable,
  SetMetadata,
  type CanActivate,
  type CustomDecorator,
  type ExecutionContext,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Claims } from './jwt.strategy.js';

export const Roles = (...roles: string[]): CustomDecorator => SetMetadata('roles', roles);

@Injectable()
export class RolesGuard implements CanActivate {
  constructor(private readonly reflector: Reflector) {}

  canActivate(context: ExecutionContext): boolean {
    const targets = [context.getHandler(), context.getClass()];
    const roles = this.reflector.getAllAndOverride<string[] | undefined>('roles', targets);
    const { user } = context.switchToHttp().getRequest<{ user?: Claims }>();
    return !roles || roles.some((role) => role === user?.role.id);
  }
}
