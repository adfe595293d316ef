import 'dotenv/config';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { AppModule } from './app.module.js';
import { configureHttp } from './http/configure-http.js';

async function bootstrap(): Promise<void> {
  const app = await NestFactory.create(AppModule);
  configureHttp(app);
  const api = new DocumentBuilder().setTitle('Members').addBearerAuth().build();
  SwaggerModule.setup('docs', app, SwaggerModule.createDocument(app, api));
  await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
}

void bootstrap();
