import { Names } from '#api/http';

const MAX_GROUPS = 20;

export class GroupsBody {
  @Names("Names of the home's own choosing, such as those of sites", MAX_GROUPS)
  groups!: readonly string[];
}
