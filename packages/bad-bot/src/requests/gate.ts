import type { Server, ServerResponse } from 'node:http';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { HttpAdapterHost, type AbstractHttpAdapter } from '@nestjs/core';
import { guardUpgrades } from './guard-upgrades';
import { onAdapter } from './on-adapter';
import { BODY, HEADERS, refuse } from './refusal';
import { repeatAsHead } from './repeat-as-head';
import { Shield } from './shield';
import type { Visit } from './visit';

type Next = () => void;
type Handler = (visit: Visit, response: ServerResponse | Reply, next?: Next) => unknown;

interface Reply {
  raw: ServerResponse;
  code(status: number): { headers(values: object): { send(body: string): unknown } };
}

interface Fastify {
  addHook(name: 'onRequest', hook: (visit: Visit, reply: Reply, next: Next) => void): void;
}

/** Puts the shield in front of Express or Fastify, and behind their last route. */
@Injectable()
export class Gate implements OnApplicationBootstrap {
  private adapter?: AbstractHttpAdapter;

  constructor(
    private readonly shield: Shield,
    private readonly host: HttpAdapterHost,
  ) {
    // Now, because the body parsers and the middleware of main.ts come before any lifecycle hook.
    this.install();
    // A testing module gets its adapter later.
    onAdapter(host, () => this.install());
  }

  onApplicationBootstrap(): void {
    if (!this.adapter) return;
    guardUpgrades(this.adapter, (visit) => this.shield.refuses(visit));
    if (this.adapter.getType() !== 'express') return;
    // Outside a global prefix, a request passes Nest's not-found handler and ends in Express's.
    this.adapter.use((visit: Visit & { route?: unknown }, response: ServerResponse, next: Next) => {
      const { route } = visit;
      this.watch(visit, response, () => visit.route === route);
      next();
    });
  }

  private install(): void {
    const adapter = this.host.httpAdapter as AbstractHttpAdapter | null | undefined;
    if (!adapter || adapter === this.adapter) return;
    this.adapter = adapter;
    const { shield } = this;
    if (adapter.getType() === 'fastify') {
      adapter.getInstance<Fastify>().addHook('onRequest', (visit, reply, next) => {
        if (shield.refuses(visit)) reply.code(403).headers(HEADERS).send(BODY);
        else next();
      });
    } else {
      adapter.use((visit: Visit, response: ServerResponse, next: Next) => {
        if (shield.refuses(visit)) refuse(response);
        else next();
      });
    }

    // Only this handler knows that nothing took a request: a 404 alone may be the app's own.
    const setHandler = adapter.setNotFoundHandler.bind(adapter) as (...args: unknown[]) => unknown;
    adapter.setNotFoundHandler = (notFound: Handler, ...rest: unknown[]) => {
      const watched: Handler = (visit, response, next) => {
        this.watch(visit, 'raw' in response ? response.raw : response);
        return notFound(visit, response, next);
      };
      return setHandler(watched, ...rest);
    };
  }

  /** Waits for the status, since an exception filter may still serve a page, as for an SPA. */
  private watch(visit: Visit, response: ServerResponse, isUnrouted = (): boolean => true): void {
    const strike = this.shield.strikeFor(visit);
    if (!strike) return;
    // Under another method, it is the repetition that earns the strike or finds a file.
    const isRead = visit.method === 'GET' || visit.method === 'HEAD';
    const act = isRead ? strike : repeatAsHead(this.adapter?.getHttpServer() as Server, visit);
    response.once('close', () => {
      if (response.statusCode === 404 && isUnrouted()) act();
    });
  }
}
