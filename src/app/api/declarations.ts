import type { Fields } from '../../fields/field.js';
import { checkFields } from '../../fields/field-set.js';
import { DeclarationError } from '../../kernel/errors.js';
import type { Remove } from '../../kernel/registry.js';
import type { Extension } from '../../schema/extension.js';
import type { PostType } from '../../schema/post-type.js';
import type { Taxonomy } from '../../schema/taxonomy.js';
import type { Role, RoleName } from '../../users/roles.js';
import { type Owner, removingAll } from '../owner.js';
import type { SiteState } from '../state.js';

/** What a site's content and people are made of. */
export interface DeclarationsApi {
  /** Registers a type, or what `extendType` or `extendTypes` adds. Only during `setup`. */
  type(type: PostType | Extension): void;
  /** Registers a taxonomy that no type lists. Only during `setup`. */
  taxonomy(taxonomy: Taxonomy): void;
  /** Adds a role. */
  role(role: Role): Remove;
  /** Gives a role further capabilities, and so every role that inherits from it. */
  grant(role: RoleName, capabilities: readonly string[]): Remove;
  /** Adds fields to every user's profile. Users can set their own, unless a field is `hidden`. */
  userFields(fields: Fields): Remove;
}

export function declarationsApi(state: SiteState, owner: Owner): DeclarationsApi {
  function check(method: string, maker: string, isRightKind: boolean): void {
    if (!owner.isSettingUp) throw new DeclarationError(`site.${method}() can only be called in "setup".`);
    if (!isRightKind) throw new DeclarationError(`site.${method}() takes what ${maker}() returns.`);
  }
  return {
    type(type) {
      check('type', 'defineType', type?.kind === 'type' || type?.kind === 'extension');
      if (type.kind === 'type') {
        owner.keeps.types.add(type.name);
        return void owner.add(state.types, type.name, type);
      }
      owner.own(() => {
        state.extensions.add(type);
        return () => state.extensions.delete(type);
      });
    },
    taxonomy(taxonomy) {
      check('taxonomy', 'defineTaxonomy', taxonomy?.kind === 'taxonomy');
      owner.add(state.taxonomies, taxonomy.name, taxonomy);
    },
    role: (role) => owner.own(() => state.roles.add(role, owner.name)),
    grant: (role, capabilities) => owner.own(() => state.roles.grant(role, capabilities)),
    userFields(fields) {
      checkFields('Users', fields, { ...state.userFields, ...fields });
      return removingAll(
        ...Object.entries(fields).map(([key, field]) => owner.add(state.profileFields, key, field)),
      );
    },
  };
}
