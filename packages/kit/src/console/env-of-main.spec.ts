import { tempDir } from '#testing';
import { envOfMain } from './env-of-main';

it.each([
  [`require("dotenv/config");`, ['.env']],
  [`import 'dotenv/config';`, ['.env']],
  [`const dotenv_1 = require("dotenv");\n(0, dotenv_1.config)();`, ['.env']],
  [`const d = require("dotenv");\n(0, d.config)({ quiet: true, path: 'a.env' });`, ['a.env']],
  [`require('dotenv').config({ path: ['.env.local', '.env'] });`, ['.env.local', '.env']],
  [`require('dotenv').config({ path: join(__dirname, '../.env') });`, ['.env']],
  [`process.loadEnvFile();\nserve({ path: '/docs' });`, ['.env']],
  [`process.loadEnvFile('config/.env');`, ['config/.env']],
  [`require("./env");`, ['nested.env']],
  [`// require('dotenv/config');\nrequire("./app.module");`, []],
  ['require("dotenv").config({ path: `.env.${stage}` });', 'computed'],
  [`require("dotenv").config({ path: '.env.' + stage });`, 'computed'],
  [`require("dotenv").config({ path });`, 'computed'],
])('reads %j as loading %j', (main, files) => {
  const nested = `require('dotenv').config({ path: 'nested.env' });`;
  const found = envOfMain(tempDir({ 'main.js': main, 'env.js': nested, 'app.module.js': nested }));

  expect(found === 'computed' ? found : found.files).toEqual(files);
});
