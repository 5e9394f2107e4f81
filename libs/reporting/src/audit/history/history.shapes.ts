import { Money, Name, NestedList, OPTIONAL, PageQuery, Text, Time } from '#api/http';
import type { Decimal } from '#kernel/money';

export class BookHistoryQuery extends PageQuery {
  @Name('A currency, a token or a meter unit') currency!: string;
  @Time('Now, where absent', OPTIONAL) asOf?: string;
}

export class BookEntryReply {
  @Time('When it happened') time!: string;
  @Text('The type of the event, such as `Charged`') type!: string;
  @Text("The id of the charge or other movement, or a top-up's reference") reference!: string;
  @Money('Negative where it left the book') amount!: Decimal;
}

export class BookHistoryReply {
  @Text('The book') book!: string;
  @Name('Its currency') currency!: string;
  @Time('Events of this very time count') asOf!: string;
  @Money('The sum of the items on all pages') balance!: Decimal;
  @NestedList('Newest first', BookEntryReply) items!: BookEntryReply[];
  @Text('Where there are more, the `cursor` for them', OPTIONAL) next?: string;
}
