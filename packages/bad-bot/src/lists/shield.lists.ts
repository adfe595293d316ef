import { Inject, Injectable, Optional } from '@nestjs/common';
import { ListStore, type IpRange, type ListType } from '@nestwright/key-value/core';
import { NestwrightError } from '@nestwright/kit';
import { banType, readRange } from '../addresses/address';
import { RangeMap } from '../addresses/range-map';
import { BadBotOptions } from '../bad-bot.options';
import { BanList } from './ban-list';
import { RuleList } from './rule-list';
import { agentType, probeType } from './rule-types';

/** Key-value's page shows these lists too, and must ask what the shield's own pages ask. */
const access = {
  read: { options: BadBotOptions, action: 'bot.read' },
  write: { options: BadBotOptions, action: 'bot.write' },
};

function chooseStore({ store }: BadBotOptions, database?: ListStore): ListStore | undefined {
  if (store !== 'database') return store === 'memory' ? undefined : store;
  if (database) return database;
  throw new NestwrightError(
    'BOT_STORE_MISSING',
    "BadBotModule has store: 'database'. Add KeyValueModule.forRoot() from @nestwright/key-value to the app's imports.",
  );
}

function ruleList(
  name: string,
  store: ListStore | undefined,
  type: ListType,
  defaults: readonly string[],
  description: string,
): RuleList {
  store?.declareList?.(name, { type, description, access });
  store?.declareList?.(`${name}.defaults`, {
    type,
    access,
    description: `What the app's options have put in ${name}. To change the rules, edit that list.`,
  });
  return new RuleList(name, store, (value) => type.normalize(value), defaults);
}

/** All that the shield decides by, in memory. */
@Injectable()
export class ShieldLists {
  readonly bans: BanList;
  readonly probePaths: RuleList;
  readonly userAgents: RuleList;
  private readonly allowed = new RangeMap<true>();

  constructor(options: BadBotOptions, @Optional() @Inject(ListStore) database?: ListStore) {
    const store = chooseStore(options, database);
    const rules = database ?? store;
    this.bans = new BanList(store, options.maxBans);
    store?.declareList?.(this.bans.name, {
      type: banType,
      description: 'Addresses that get 403.',
      access,
    });
    this.probePaths = ruleList(
      'probe_paths',
      rules,
      probeType,
      options.probePaths,
      'A 404 on one of these paths earns a strike.',
    );
    this.userAgents = ruleList(
      'banned_user_agents',
      rules,
      agentType,
      options.userAgents,
      'A User-Agent that contains one of these gets 403.',
    );
    for (const range of options.allow) this.allowed.set(readRange(range), true);
  }

  allows(range: IpRange): boolean {
    return this.allowed.find(range) !== undefined;
  }
}
