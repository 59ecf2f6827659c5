// The tags and attributes that the sanitiser allows with `markdown: { html: "safe" }`.

const names = (text: string): string[] => text.trim().split(/\s+/);

export const ALLOWED_TAGS: ReadonlySet<string> = new Set([
  ...names(`
    a abbr acronym address area article aside audio b bdi bdo big blockquote br button caption center cite code col
    colgroup data datalist dd del details dfn dialog div dl dt em fieldset figcaption figure font footer form h1 h2 h3 h4
    h5 h6 header hgroup hr i iframe img input ins kbd label legend li main map mark menu meter nav nobr ol optgroup
    option output p picture pre progress q rb rp rt rtc ruby s samp search section select small source span strike
    strong sub summary sup table tbody td textarea tfoot th thead time tr track tt u ul var video wbr`),
  ...names(`
    svg circle clippath defs desc ellipse g image line lineargradient marker mask path pattern polygon polyline
    radialgradient rect stop symbol text textpath tspan use`),
  ...names(`
    math annotation menclose merror mfrac mi mmultiscripts mn mo mover mpadded mphantom mprescripts mroot mrow ms mspace
    msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder munderover none semantics`),
]);

/** Elements that are removed together with their content, because the content is not meant to be shown as text. */
export const REMOVED_WHOLE = names(`
  annotation-xml filter foreignobject metadata noembed noframes script style template title xmp`);

export const URL_ATTRIBUTES: ReadonlySet<string> = new Set(
  names("action background cite formaction href poster src xlink:href"),
);

export const ALLOWED_ATTRIBUTES: ReadonlySet<string> = new Set([
  ...URL_ATTRIBUTES,
  ...names(`
    abbr align allow allowfullscreen alt autoplay bgcolor border cellpadding cellspacing class color colspan controls
    controlslist coords crossorigin datetime decoding default dir download face fetchpriority frameborder headers height
    hidden hreflang id inert ismap itemid itemprop itemref itemscope itemtype kind lang loading loop media muted n name
    nowrap open playsinline popover popovertarget popovertargetaction preload referrerpolicy rel reversed role rowspan
    sandbox scope scrolling shape sizes span srclang srcset start style tabindex target title translate type usemap
    valign width`),
  ...names(`
    accept accept-charset autocapitalize autocomplete autofocus checked cols disabled enctype enterkeyhint for form
    formenctype formmethod formnovalidate formtarget high inputmode label list low max maxlength method min minlength
    multiple novalidate optimum pattern placeholder readonly required rows selected size spellcheck step value wrap`),
  ...names(`
    clip-path clip-rule clippathunits cx cy d dominant-baseline dx dy fill fill-opacity fill-rule focusable font-family
    font-size font-style font-weight fx fy gradienttransform gradientunits marker-end marker-mid marker-start
    markerheight markerunits markerwidth mask maskunits offset opacity orient patterntransform patternunits points
    preserveaspectratio r refx refy rx ry spreadmethod startoffset stop-color stop-opacity stroke stroke-dasharray
    stroke-dashoffset stroke-linecap stroke-linejoin stroke-miterlimit stroke-opacity stroke-width text-anchor transform
    version viewbox visibility x x1 x2 xml:space xmlns xmlns:xlink y y1 y2`),
  ...names(`
    accent accentunder alttext columnalign columnspacing columnspan depth display displaystyle encoding fence largeop
    linethickness lspace mathbackground mathcolor mathsize mathvariant maxsize minsize movablelimits notation rowalign
    rowspacing rspace scriptlevel separator stretchy symmetric voffset`),
]);
