// The names of post types, taxonomies and meta keys that WordPress and common plugins use internally. An
// export does not mark them as internal.

const anyOf = (...patterns: string[]): RegExp =>
  new RegExp(`^(${patterns.join(" ").replaceAll(" ", "|")})$`, "i");

/** Post types that hold settings, not content. These are not imported as posts. */
export const INTERNAL_TYPES = anyOf(
  "attachment revision nav_menu_item custom_css customize_changeset oembed_cache user_request",
  "wp_(block|template|template_part|global_styles|navigation|font_family|font_face) acf acf-.*",
  "scheduled-action safecss jp_sitemap.* jp_img_sitemap.* jp_vid_sitemap.* amp_validated_url polylang_mo",
);

/**
 * Post types that are imported but get no pages: orders, coupons, forms and their entries, logs, and page
 * builders' templates.
 */
export const PRIVATE_TYPES = anyOf(
  "shop_(order|subscription|webhook).* product_variation wc_.* wcs_.* edd_(discount|log|license.*|receipt) give_(payment|log) llms_(order|transaction|coupon) tribe_.*attendees",
  "(.*[_-])?(orders?|coupons?|invoices?|payments?|subscribers?) (.*[_-])?(mail|email|error|activity)[_-]?logs?",
  "(.*[_-])?forms?[_-]?(entry|entries|data|submissions?) frm_.* feedback flamingo_.* nf_sub wpcf7_contact_form wpforms.* mc4wp-form",
  "(.*[_-])?forms? um_(directory|role) forminator_.* (.*[_-])?popups?",
  "postman_sent_mail jp_pay_.* elementor_(library|snippet|font) et_.*layout et_template fl-builder-template",
  "fusion_(template|element|tb_.*) tablepress_table wpcode cookielawinfo",
);

/** Taxonomies that are not imported. */
export const INTERNAL_TAXONOMIES = anyOf(
  "nav_menu link_category wp_theme wp_template_part_area wp_pattern_category",
  "author post_translations term_translations term_language action-group",
);

/** Taxonomies that are imported but get no archives. */
export const PRIVATE_TAXONOMIES = anyOf(
  "post_format language translation_priority product_(type|visibility|shipping_class) pa_.*",
  "elementor_.* flamingo_.* yst_prominent_words",
);

/**
 * WordPress's internal meta and caches. These never become fields, though the importer reads some by name.
 */
export const OWN_META = anyOf(
  "_(edit|wp|oembed|menu_item|publicize|wpas|jetpack|wpcom|elementor_css|elementor_element_cache)(_.*)?",
  "_(encloseme|pingme|trackbackme|thumbnail_id|acf_changed|rest_api_.*|last_editor_used_jetpack)",
  "enclosure footnotes product_count_.* _wpml_import_.*",
);

/** Meta keys that suggest a password, a token or an IP address. Their values are left out of the new site. */
export const SECRET_META =
  /pass(word|wd|phrase)|(^|[_-])(pass|pwd|secret|token|(api|order|licen[cs]e|secret)_?key|ip|ip_?address|user_agent)$/i;

/** Plugins' per-post settings. These are imported but not declared as fields, so no page shows them. */
export const SETTING_META = anyOf(
  "_.* (vc|dsq|rank_math|ocean|ast|theme|site|classic-editor|jetpack|wpcom|tagazine|geo|snap|essb|swp|twitter)[_-].*",
  "sharing_disabled switch_like_status total_sales slide_template rs_page_bg_color inline_featured_image (.*_)?views(_count)?",
  "timeline_notification email_notification original_post_id reddit",
);
