import { Flag, OPTIONAL, Text, Url } from '#api/http';

export class LoginQuery {
  @Url('The page to come back to', OPTIONAL) returnUrl?: string;
  @Text('A token, from the home at which the visitor has just logged in', OPTIONAL) token?: string;
  @Flag('Show the homes even to a visitor who is logged in', OPTIONAL) choose?: boolean;
}
