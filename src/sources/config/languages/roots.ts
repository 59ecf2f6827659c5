import { dictionary } from "../../../support/collections.js";
import { under } from "../../../support/urls.js";
import type { Config, ContentType } from "../config.js";
import { Structure } from "../structure.js";

/** Prefixes each URL structure with the language's root: `/%postname%/` becomes `/de/%postname%/`. */
export function withRootedUrls(config: Config): Config {
  const { root } = config;
  const rooted = ({ pattern }: Structure): Structure => new Structure(under(root, pattern));
  const shared = <T extends ContentType>(type: T): T => ({
    ...type,
    structure: rooted(type.structure),
    front: type.front && under(root, type.front),
  });
  const postTypes = Object.values(config.postTypes).map((type) => ({
    ...shared(type),
    archivePath: type.archivePath && under(root, type.archivePath),
    archives: type.archives.map(rooted),
  }));
  return {
    ...config,
    dateArchives: config.dateArchives.map(rooted),
    postTypes: dictionary(postTypes.map((type) => [type.name, type])),
    taxonomies: dictionary(
      Object.values(config.taxonomies).map((taxonomy) => [taxonomy.name, shared(taxonomy)]),
    ),
  };
}
