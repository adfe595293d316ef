import { Injectable, type Type } from '@nestjs/common';

/** A row of `kit:debug`. */
export interface Contribution {
  kind: string;
  name: string;
  detail?: string;
  file?: string;
}

/** Lets a package that the kit cannot import add rows to what `kit:debug` shows of any module. */
@Injectable()
export class ModuleDetails {
  private readonly sources: ((module: Type) => Contribution[])[] = [];

  add(source: (module: Type) => Contribution[]): void {
    this.sources.push(source);
  }

  of(module: Type): Contribution[] {
    return this.sources.flatMap((source) => source(module));
  }
}
