// Detects the custom fields with which membership plugins restrict a published post. A static site cannot
// enforce these rules, and would show the post to everyone.

import { isRecord } from "../../support/collections.js";
import { unserialize } from "../php.js";
import type { Meta } from "../wxr.js";

/** Meta keys that are access rules, such as `rcp_access_level` or `members_only`. */
const RULE =
  /restrict|members?_?only|only_?(for_)?members?|paywall|(is|post|content|page)_(paid|premium|private|protected|locked)|^(premium|protected|private)(_content|_post|_page)?$|access_(level|roles?|rules?|groups?|control|to)|(member(ship)?|subscription|user|patreon|s2member)_(levels?|roles?|tiers?|plans?|ccaps)|(login|auth)_required|requires?d?_(login|membership|subscription|roles?|level)|logged_?in|(allowed|permitted|servedPost|read)_(roles?|groups?|users?)|visible_to|wpmem_(block|products)|groups_read|memberful_acl|mepr_rule|activate_protection|protect_password|access_plans?|urcr_meta_checkbox|wlm_protected/;
/** Meta keys such as `visibility`, which are access rules only if the value matches `CLOSED`. */
const POSSIBLE_RULE = /(^|_)(visibility|access|audience|permissions?)(_|$)/;
const CLOSED = /member|subscri|logged|private|paid|premium|registered|restricted/i;
/** Meta keys that look like rules but are not: a rule's message or redirect URL, or `age_restriction`. */
const NOT_A_RULE =
  /_(message|msg|text|url|redirect\w*|title|label|excerpt|teaser|template|error|countries|type)(_|$)|(diet|age|height|weight|parking|shipping)\w*_restrict/;
const OFF =
  /^(|0|-1|no|false|off|none|null|default|inherit|public|every(one|body)|anyone|all|any|open|free|guests?|logged_?out)$/i;
/** ACF field types that hold content, not a switch. A text field `dietary_restrictions` is not a rule. */
const TEXT_TYPES = /^(text|textarea|wysiwyg|number|url|email|image|file|repeater|group)$/;

function isOn(value: unknown): boolean {
  if (typeof value === "object" && value !== null) return Object.values(value).some(isOn);
  const text = String(value ?? "").trim();
  // A value of more than three words is prose, not a setting, unless it is serialized PHP.
  return !OFF.test(text) && (text.split(" ").length <= 3 || /^[aO]:\d+:/.test(text));
}

function isRule(key: string, written: string): boolean {
  const name = key.toLowerCase().replace(/^_+/, "").replaceAll("-", "_");
  if (NOT_A_RULE.test(name) || !(RULE.test(name) || POSSIBLE_RULE.test(name))) return false;
  const value = unserialize(written);
  // Ultimate Member saves its settings with every post, even when they are off. 2 means logged-in users only.
  if (name === "um_content_restriction" && isRecord(value))
    return isOn(value._um_custom_access_settings) && Number(value._um_accessible) === 2;
  // In Restrict Content Pro, "any" means any paying member, not everyone.
  if (name === "rcp_subscription_level" && /^any/.test(written)) return true;
  return isOn(value) && (RULE.test(name) || CLOSED.test(written));
}

/**
 * The key of the first field that looks like an access rule. `acfTypeOf` gives a field's ACF type, if any.
 */
export function accessRuleIn(meta: Meta, acfTypeOf: (key: string) => string | undefined): string | undefined {
  const isAcfFieldKey = (value: string): boolean => value.startsWith("field_");
  return meta.find(
    ([key, value]) => !isAcfFieldKey(value) && isRule(key, value) && !TEXT_TYPES.test(acfTypeOf(key) ?? ""),
  )?.[0];
}
