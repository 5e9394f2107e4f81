import type { ProductDocument } from './products.projection.js';
import { ProductBody } from './products.shapes.js';

export const productReply = ({
  id,
  name,
  currency,
  offers,
  stock,
}: ProductDocument): ProductBody => ({
  id,
  name,
  currency,
  offers,
  stock,
});
