import { compare } from 'bcryptjs';
import { UserEntity } from './user.entity.js';

describe('UserEntity', () => {
  it('hashes a new password, and leaves a loaded one', async () => {
    const user = Object.assign(new UserEntity(), { password: 'typed' });
    await user.hashPassword();
    user.rememberPassword();
    await user.hashPassword();

    expect(await compare('typed', user.password)).toBe(true);
  });
});
