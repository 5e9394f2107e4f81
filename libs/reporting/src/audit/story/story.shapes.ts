import { JsonObject, Text, Time } from '#api/http';

export class StepReply {
  @Time('When it happened') time!: string;
  @Text('The type of the event') type!: string;
  @Text('For people') summary!: string;
  @JsonObject('Those of its facts that the caller may see', Infinity) data!: object;
}
