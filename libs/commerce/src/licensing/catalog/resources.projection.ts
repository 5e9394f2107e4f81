import { change, type Projection } from '#kernel/projections';
import { ResourceDefined } from './resource.js';
import { resourceReply } from './resources.replies.js';
import type { ResourceReply } from './resources.shapes.js';

type ResourceDocument = ResourceReply & { readonly sequence: number };

export const resources: Projection<ResourceDocument> = {
  name: 'resources',
  version: 1,
  indexes: { byOwner: ['owner', 'sequence'], inOrder: ['sequence'] },
  project(event) {
    if (!ResourceDefined.is(event)) return [];
    const shown = resourceReply(event.data);
    return [
      change<ResourceDocument>(shown.id, () => shown, { ...shown, sequence: event.position }),
    ];
  },
};
