// Membership plugins mark a published post with a field. A static site would show it to all.

import { isRecord } from "../../support/collections.js";
import { unserialize } from "../php.js";
import type { Meta } from "../wxr.js";

/** Names that say who may read. */
const RULE =
  /restrict|members?_?only|only_?(for_)?members?|paywall|(is|post|content|page)_(paid|premium|private|protected|locked)|^(premium|protected|private)(_content|_post|_page)?$|access_(level|roles?|rules?|groups?|control|to)|(member(ship)?|subscription|user|patreon|s2member)_(levels?|roles?|tiers?|plans?|ccaps)|(login|auth)_required|requires?d?_(login|membership|subscription|roles?|level)|logged_?in|(allowed|permitted|view|read)_(roles?|groups?|users?)|visible_to|wpmem_(block|products)|groups_read|memberful_acl|mepr_rule|activate_protection|protect_password|access_plans?|urcr_meta_checkbox|wlm_protected/;
/** Names that may mean anything, with values that make them a rule. */
const VAGUE_RULE = /(^|_)(visibility|access|audience|permissions?)(_|$)/;
const CLOSED = /member|subscri|logged|private|paid|premium|registered|restricted/i;
/** Beside a rule, plugins keep what to tell those who are turned away, and where to send them. */
const ABOUT_A_RULE =
  /_(message|msg|text|url|redirect\w*|title|label|excerpt|teaser|template|error|countries|type)(_|$)|(diet|age|height|weight|parking|shipping)\w*_restrict/;
const OFF =
  /^(|0|-1|no|false|off|none|null|default|inherit|public|every(one|body)|anyone|all|any|open|free|guests?|logged_?out)$/i;
/** ACF's types that hold no switch, as `dietary_restrictions` may. */
const TEXT_TYPES = /^(text|textarea|wysiwyg|number|url|email|image|file|repeater|group)$/;

function isOn(value: unknown): boolean {
  if (typeof value === "object" && value !== null) return Object.values(value).some(isOn);
  const text = String(value ?? "").trim();
  // A sentence is somebody's text, and no setting.
  return !OFF.test(text) && (text.split(" ").length <= 3 || /^[aO]:\d+:/.test(text));
}

function isRule(key: string, written: string): boolean {
  const name = key.toLowerCase().replace(/^_+/, "").replaceAll("-", "_");
  if (ABOUT_A_RULE.test(name) || !(RULE.test(name) || VAGUE_RULE.test(name))) return false;
  const value = unserialize(written);
  // Ultimate Member saves all its settings with every post. 2 is for those who are logged in.
  if (name === "um_content_restriction" && isRecord(value))
    return isOn(value._um_custom_access_settings) && Number(value._um_accessible) === 2;
  // Here "any" means any paying member.
  if (name === "rcp_subscription_level" && /^any/.test(written)) return true;
  return isOn(value) && (RULE.test(name) || CLOSED.test(written));
}

/** The first field that looks like an access rule. `acfTypeOf` gives the type that ACF defines a field with. */
export function accessRuleIn(meta: Meta, acfTypeOf: (key: string) => string | undefined): string | undefined {
  const isAcfTwin = (value: string): boolean => value.startsWith("field_");
  return meta.find(
    ([key, value]) => !isAcfTwin(value) && isRule(key, value) && !TEXT_TYPES.test(acfTypeOf(key) ?? ""),
  )?.[0];
}
