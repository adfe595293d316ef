import { Injectable, UnprocessableEntityException } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { compare } from 'bcryptjs';
import { Repository } from 'typeorm';
import { UserEntity } from '../users/user.entity.js';

@Injectable()
export class AuthService {
  constructor(@InjectRepository(UserEntity) private readonly users: Repository<UserEntity>) {}

  async validateUser(email: string, password: string): Promise<UserEntity> {
    const user = await this.users.findOneBy({ email });
    if (!user) throw new UnprocessableEntityException('There is no such email.');
    if (await compare(password, user.password)) return user;
    throw new UnprocessableEntityException('The password is incorrect.');
  }

  findUser(id: number): Promise<UserEntity | null> {
    return this.users.findOneBy({ id });
  }
}
