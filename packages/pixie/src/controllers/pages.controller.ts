import {
  Controller,
  Get,
  Header,
  NotFoundException,
  Param,
  Req,
  StreamableFile,
} from '@nestjs/common';
import { BrowserRoute, labelOf, RouteName, UrlGenerator } from '@nestwright/kit';
import { Grid, Page, RequireAccess, urlOf, type PageResult, type UiRequest } from '@nestwright/ui';
import { own } from '../box/records';
import { DRAWINGS, holdsDrawings, type Drawing } from '../import/stage-drawings';
import { PixieOptions } from '../pixie.options';
import { PixieBrowser } from '../services/pixie.browser';

@Controller()
@RequireAccess(PixieOptions, 'pixie.read')
export class PixiePagesController {
  constructor(
    private readonly browser: PixieBrowser,
    private readonly urls: UrlGenerator,
  ) {}

  @Get()
  @RouteName('pixie_index')
  @Page('@Pixie/index.njk')
  async index(@Req() request: UiRequest): Promise<object> {
    return { names: await this.browser.readableNames(request) };
  }

  @Get(':name')
  @RouteName('pixie_show')
  @Page('@Pixie/tables.njk')
  async tables(@Req() request: UiRequest, @Param('name') name: string): Promise<object> {
    const tables = this.browser.tables(await this.browser.open(request, name, 'pixie'));
    return { name, tables, breadcrumbs: this.breadcrumbs(name) };
  }

  @Get(':name/tables/:table')
  @RouteName('pixie_table')
  @Page('@Pixie/table.njk')
  async rows(
    @Req() request: UiRequest,
    @Param('name') name: string,
    @Param('table') table: string,
  ): Promise<PageResult> {
    const source = this.browser.source(await this.browser.open(request, name, 'pixie'), table);
    return new Grid(source, request).page({
      title: labelOf(table),
      breadcrumbs: this.breadcrumbs(name, { label: labelOf(table) }),
      exportUrl: this.urls.path('pixie_csv', { name, table }),
    });
  }

  @Get(':name/tables/:table/export.csv')
  @RouteName('pixie_csv')
  @BrowserRoute()
  async csv(
    @Req() request: UiRequest,
    @Param('name') name: string,
    @Param('table') table: string,
  ): Promise<StreamableFile> {
    const source = this.browser.source(await this.browser.open(request, name, 'pixie'), table);
    return new Grid(source, request).csv(table);
  }

  @Get(':name/tables/:table/row')
  @RouteName('pixie_row')
  @Page('@Pixie/row.njk')
  async row(
    @Req() request: UiRequest,
    @Param('name') name: string,
    @Param('table') table: string,
  ): Promise<object> {
    const links = await this.browser.open(request, name, 'pixie');
    const row = this.browser.row(request, links, table);
    const hidden = table === DRAWINGS && row.drawings.length > 0 ? 'data' : undefined;
    const fields = Object.keys({ ...row.document, ...row.relations })
      .filter((field) => field !== hidden)
      .map((field) => {
        const [value, related = []] = [own(row.document, field), own(row.relations, field)];
        const isLinked = (one: unknown): boolean => related.some(({ key }) => key === String(one));
        return {
          column: { label: labelOf(field), type: 'other', format: 'url' },
          related,
          // Keys that lead nowhere are still shown.
          cell: {
            value:
              related.length > 0 ? [value ?? []].flat().filter((one) => !isLinked(one)) : value,
          },
        };
      });
    return {
      ...row,
      fields,
      locale: urlOf(request).query.get('locale'),
      referrers: row.referrers.map((one) => ({
        ...one,
        label: `${labelOf(one.table)} by ${labelOf(one.field).toLowerCase()}`,
      })),
      breadcrumbs: this.breadcrumbs(
        name,
        { label: labelOf(table), url: links.tableUrl(table) },
        { label: row.label },
      ),
    };
  }

  @Get(':name/drawing')
  @RouteName('pixie_drawing')
  @BrowserRoute()
  @Header('X-Content-Type-Options', 'nosniff')
  async drawing(@Req() request: UiRequest, @Param('name') name: string): Promise<StreamableFile> {
    const { box } = await this.browser.open(request, name, 'pixie');
    const id = urlOf(request).query.get('id') ?? '';
    const drawing =
      holdsDrawings(box.catalog.find(DRAWINGS)) && box.table<Drawing>(DRAWINGS).get(id);
    if (!drawing) throw new NotFoundException('PIXIE_ROW_UNKNOWN: There is no such drawing.');
    // An SVG can hold scripts, so only plain pictures are shown.
    const isPlain = /^image\/(png|jpeg|gif|webp|bmp)$/.test(drawing.mimeType);
    const headers = isPlain ? { type: drawing.mimeType } : { disposition: 'attachment' };
    return new StreamableFile(Buffer.from(drawing.data, 'base64'), headers);
  }

  private breadcrumbs(name: string, ...rest: object[]): object[] {
    return [
      { label: 'Pixies', url: this.urls.path('pixie_index') },
      { label: name, url: this.urls.path('pixie_show', { name }) },
      ...rest,
    ];
  }
}
