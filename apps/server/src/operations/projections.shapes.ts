import { Count, Field, JsonObject, Nested, NestedList, OPTIONAL, Text } from '#api/http';

const Figure = (description: string) => Field(description, () => undefined, { type: 'number' });

class FailureReply {
  @Text("The event's stream") stream!: string;
  @Count('Its revision') revision!: number;
  @Text('Its type') type!: string;
  @Text('What went wrong') message!: string;
}

class RebuildReply {
  @Count('The version being built') version!: number;
  @Count('How far it has come') percent!: number;
  @Nested('The event at which it stopped', FailureReply, OPTIONAL) failure?: FailureReply;
}

export class ProjectionReply {
  @Text('A projection, or a workflow') name!: string;
  @Count('For a projection, the version that built the copy in use', OPTIONAL) version?: number;
  @Figure("How far it has come in this store's log") position!: number;
  @Figure('The age of the oldest event that it has not dealt with') lagSeconds!: number;
  @Nested(
    'The event at which it stopped, or else the first that it has parked',
    FailureReply,
    OPTIONAL,
  )
  failure?: FailureReply;
  @Count('For a workflow, the events that it failed at, went past and keeps trying', OPTIONAL)
  parked?: number;
  @Nested('A rebuild under way', RebuildReply, OPTIONAL) rebuild?: RebuildReply;
}

class DifferenceReply {
  @Text('The document') id!: string;
  @JsonObject('As it is. Absent where a rebuild would add it.', Infinity, OPTIONAL) before?: object;
  @JsonObject('As it would be. Absent where a rebuild would remove it.', Infinity, OPTIONAL)
  after?: object;
}

export class DryRunReply {
  @Count('How many documents a rebuild would change') count!: number;
  @NestedList('The first thousand of them, or fewer where they are large', DifferenceReply)
  items!: DifferenceReply[];
}
