import { describe, expect, test } from "vitest";
import { rendered } from "../helpers/site.ts";

describe.each(["satteri", "remark"])("typography with %s", (engine) => {
  // Each case is a paragraph. `~` stands for a narrow space.
  test.each([
    [
      "fr",
      [
        ['Il dit " bonjour " et part.', "Il dit «~bonjour~» et part."],
        ['" Oui ", " non ".', "«~Oui~», «~non~»."],
        ['("&nbsp;*Quoi* ?&nbsp;")', "(«~<em>Quoi</em> ?~»)"],
        [`" l'ami dit ' non ' "`, "«~l’ami dit ‹~non~›~»"],
        [`l'" ami " et "toi "`, "l’«~ami~» et «~toi~»"],
      ],
    ],
    ["de", [[`" Tag ", so 'ne Sache`, "„ Tag “, so ’ne Sache"]]],
    [
      "en",
      [
        ["Go 'cause it's late, 'bout ten.", "Go ’cause it’s late, ’bout ten."],
        ["'Cause we were singin' 'round here", "’Cause we were singin’ ’round here"],
        ["On 'cause and effect' and 'round'.", "On ‘cause and effect’ and ‘round’."],
        ["'I left 'cause of you.'", "‘I left ’cause of you.’"],
        [`"'Cause I can," and "wait -" he said`, "“’Cause I can,” and “wait -” he said"],
        ["'née' and 'tête'", "‘née’ and ‘tête’"],
        ['"Unclosed', "“Unclosed"],
        ['A 12" pipe, ".net"', 'A 12" pipe, “.net”'],
      ],
    ],
  ])("quotes and apostrophes in %s", async (language, cases) => {
    const body = cases.map(([written]) => written).join("\n\n");
    const { html } = await rendered(body, { language, markdown: { engine, typography: true } });
    expect(html.replaceAll("\u202f", "~").replaceAll("&quot;", '"').split("\n")).toEqual(
      cases.map(([, shown]) => `<p>${shown}</p>`),
    );
  });
});
