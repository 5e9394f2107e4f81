import { JsonObject, Nested, NestedList, Text, Time } from '#api/http';
import { ChargeReply } from '#payments/charges';

export class StepReply {
  @Time('When it happened') time!: string;
  @Text('The type of the event') type!: string;
  @Text('For people') summary!: string;
  @JsonObject('Those of its facts that the caller may see', Infinity) data!: object;
}

export class StoryReply {
  @Nested('The charge', ChargeReply) charge!: ChargeReply;
  @NestedList("In the log's order, with the latest 100 of each kind", StepReply)
  steps!: StepReply[];
}
