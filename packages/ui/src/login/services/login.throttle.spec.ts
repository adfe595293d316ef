import { LoginOptions } from '../login.options';
import { LoginThrottle } from './login.throttle';

const create = () => new LoginThrottle(Object.assign(new LoginOptions(), { maxAttempts: 2 }));
const ada = { address: '203.0.113.7', username: 'ada' };

function allowed(throttle, count, attemptAt) {
  return Array.from({ length: count }).filter((_, i) => throttle.begin(attemptAt(i)) === 0).length;
}

describe('LoginThrottle', () => {
  beforeEach(() => jest.useFakeTimers());
  afterEach(() => jest.useRealTimers());

  it('allows attempts again once the window is over', () => {
    const throttle = create();
    expect([1, 2, 3].map(() => throttle.begin(ada))).toEqual([0, 0, 900]);
    jest.advanceTimersByTime(899_000);
    expect(throttle.begin(ada)).toBe(1);
    jest.advanceTimersByTime(1000);
    expect(allowed(throttle, 5, () => ada)).toBe(2);
  });

  it('limits one address over all names, and one name over all addresses', () => {
    expect(allowed(create(), 50, (i) => ({ ...ada, username: `user${i}` }))).toBe(20);
    expect(allowed(create(), 50, (i) => ({ ...ada, address: `198.51.100.${i}` }))).toBe(20);
  });

  it('takes an IPv6 /64 for one address', () => {
    const throttle = create();
    const from = (address) => throttle.begin({ ...ada, address });
    const addresses = [
      '2001:db8::1',
      '2001:0DB8:0:0:1:2:3:4',
      '2001:db8::9:0:0:1',
      '2001:db8:0:1::',
    ];
    expect(addresses.map(from)).toEqual([0, 0, 900, 0]);
  });

  it('does not count a login, which resets only its own name', () => {
    const throttle = create();
    const own = { ...ada, username: 'eve' };
    const guesses = allowed(throttle, 50, (i) => {
      if (throttle.begin(own) === 0) throttle.succeed(own);
      return { ...ada, username: `user${i}` };
    });
    expect(guesses).toBe(20);
  });

  it('keeps only the 10,000 keys of each kind that it saw last', () => {
    const throttle = create();
    allowed(throttle, 2, () => ada);
    allowed(throttle, 10_000, (i) => ({ address: `host${i}`, username: `user${i}` }));
    expect(throttle.begin(ada)).toBe(0);
  });
});
