import { parse, stringify } from 'yaml';
import { awkwardSamples } from '#testing';
import { stockApp } from './stock-app';

it('changes no text of a pixie config that it adds a workflow to', async () => {
  const { texts } = awkwardSamples(100);
  const byHand = [
    `      long: "A first line that has more than forty characters.\\n \\nAnd another."`,
    '      block: |+\n        a\n         \n\n',
    '      folded: >\n        a\n         b\n\n        c',
    '      empty:',
    '      zip: 007',
  ];
  const list = stringify(texts, {
    collectionStyle: 'flow',
    defaultStringType: 'QUOTE_DOUBLE',
    doubleQuotedAsJSON: true,
    lineWidth: 0,
  });
  const config = `tables:\n  t:\n    constants:\n${byHand.join('\n')}\n      list: ${list}`;
  const app = stockApp({ files: { 'pixie/p.yaml': config } });
  await app.run('pixie-workflow', 'p');
  const { constants, workflow } = parse(app.read('pixie/p.yaml')).tables.t;
  expect(constants).toEqual({ ...parse(config).tables.t.constants, list: texts });
  expect(workflow.states).toEqual(['new', 'processed']);
});
