import { Controller, Get, Param, Req, VERSION_NEUTRAL, type StreamableFile } from '@nestjs/common';
import { BrowserRoute, RouteName, streamText } from '@nestwright/kit';
import { FieldOptions } from '../field.options';
import { SitemapGenerator } from '../sitemap/sitemap.generator';

/** Both adapters fill these from forwarding headers only if the app trusts its proxy. */
interface Request {
  protocol: string;
  host: string;
}

@Controller({ version: VERSION_NEUTRAL })
export class SitemapController {
  constructor(
    private readonly options: FieldOptions,
    private readonly sitemap: SitemapGenerator,
  ) {}

  @Get('sitemap.xml')
  @RouteName('sitemap')
  @BrowserRoute()
  whole(@Req() request: Request): Promise<StreamableFile> {
    return this.send(request);
  }

  @Get('sitemap-:page.xml')
  @RouteName('sitemap_page')
  @BrowserRoute()
  part(@Req() request: Request, @Param('page') page: string): Promise<StreamableFile> {
    return this.send(request, /^\d+$/.test(page) ? Number(page) : 0);
  }

  private async send({ protocol, host }: Request, page?: number): Promise<StreamableFile> {
    const origin = this.options.baseUrl?.replace(/\/+$/, '') ?? `${protocol}://${host}`;
    return streamText(await this.sitemap.xml(origin, page), {
      type: 'application/xml; charset=utf-8',
    });
  }
}
