import { Flag, OPTIONAL, Text } from '#api/http';

export class ContactBody {
  @Text("The customer's name", OPTIONAL) name?: string;
  @Text('An e-mail address', OPTIONAL) email?: string;
  @Text('A telephone number', OPTIONAL) phone?: string;
  @Text('A postal address', { maxLength: 2000, optional: true }) address?: string;
}

export class StandingBody {
  @Flag("The customer gets the token's preferred discount") preferred!: boolean;
}
