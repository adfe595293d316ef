export { LoginModule } from './login.module';
export { LoginOptions, type LoginCredentials } from './login.options';
