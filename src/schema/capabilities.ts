import { z } from 'zod';

/** The capability that each step on a type's posts needs. */
export interface TypeCapabilities {
  readonly create: string;
  readonly edit: string;
  readonly editOthers: string;
  readonly editPublished: string;
  readonly editPrivate: string;
  readonly publish: string;
  readonly readPrivate: string;
  readonly delete: string;
  readonly deleteOthers: string;
  readonly deletePublished: string;
  readonly deletePrivate: string;
}

/** `cars` gives `edit_cars`, `edit_others_cars` and so on. */
export function capabilitiesFor(plural: string): TypeCapabilities {
  return {
    create: `edit_${plural}`,
    edit: `edit_${plural}`,
    editOthers: `edit_others_${plural}`,
    editPublished: `edit_published_${plural}`,
    editPrivate: `edit_private_${plural}`,
    publish: `publish_${plural}`,
    readPrivate: `read_private_${plural}`,
    delete: `delete_${plural}`,
    deleteOthers: `delete_others_${plural}`,
    deletePublished: `delete_published_${plural}`,
    deletePrivate: `delete_private_${plural}`,
  };
}

export const capabilitiesShape = z.union([
  z.string().min(1),
  z.strictObject(
    Object.fromEntries(Object.keys(capabilitiesFor('')).map((key) => [key, z.string().optional()])),
  ),
]);
