import { Text } from '#api/http';

export class ChallengeRequest {
  @Text('The card') card!: string;
}
