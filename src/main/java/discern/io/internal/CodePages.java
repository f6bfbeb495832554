package discern.io.internal;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Guesses the code page of text that is not Unicode, from how likely its letters are in each. */
public final class CodePages {
  /**
   * A language's letters beyond ASCII, the most frequent first; ideographs and syllables go by
   * their place in the code page.
   */
  private record Language(String charset, boolean latin, String letters) {}

  private static final String WESTERN = "windows-1252";
  private static final String RUSSIAN = "оеаинтсрвлкмдпуяыьгзбчйіхжшюцщэфїєъё";
  private static final String KANA = "windows-31j";
  private static final List<Language> LANGUAGES =
      List.of(
          new Language(WESTERN, true, "éèàêçôîùâûëïœ"),
          new Language(WESTERN, true, "üäößé"),
          new Language(WESTERN, true, "óíáéñãçúõêâôàü¿¡ºª"),
          new Language(WESTERN, true, "àèùòìé"),
          new Language(WESTERN, true, "åäøöæé"),
          new Language(WESTERN, true, "ðáíþóæöéúý"),
          new Language("windows-1250", true, "íáěéřýžčšůúňťďľôä"),
          new Language("windows-1250", true, "łęąóżśćńź"),
          new Language("windows-1250", true, "áéöőóíüúű"),
          new Language("windows-1250", true, "čšžćđ"),
          new Language("windows-1250", true, "ăîţşâ"),
          new Language("windows-1254", true, "ıüşçğöİâ"),
          new Language("windows-1251", false, RUSSIAN),
          new Language("KOI8-R", false, RUSSIAN),
          new Language("windows-1253", false, "ατοενιρσπκμυηςίάόέλγδήύωχθώφβξζψ"),
          new Language("windows-1255", false, "יוהלארתמבשנעםדקחפסכגטצןזךףץ"),
          new Language("windows-1256", false, "اليمونرتبةعدسفهكقأحجشطصىخإضزثذغئءظؤآ"),
          new Language(KANA, false, ""),
          new Language("GBK", false, ""),
          new Language("Big5", false, ""),
          new Language("x-windows-949", false, ""));

  private static final String SYMBOLS = "µ°±×²–—‘’“”„«»€…·§©\u00A0";

  /**
   * Log probabilities: of a sign, of what a language does not write, and what a winner must lead
   * by.
   */
  private static final double SYMBOL = -4;

  private static final double FOREIGN = -10;
  private static final double MARGIN = 2;

  private static final int CELLS_SAMPLED = 500;

  /**
   * Korean and Chinese share most of their codes, so a few names are told apart by their surnames.
   */
  private static final String SURNAMES = "王李张刘陈杨黄赵吴周徐孙马朱胡郭何高林罗梁韩冯邓曹김이박최정강조윤장임한오서신권";

  private static final double SURNAME = 3;

  private CodePages() {}

  /** The code page that makes clearly the best sense of the bytes, if one does. */
  public static Optional<Charset> likeliest(byte[] bytes) {
    return best(bytes, MARGIN);
  }

  /**
   * The code page that makes the best sense of a table. Each different cell counts once, however
   * many rows repeat it.
   */
  public static Charset ofTable(byte[] bytes) {
    Set<String> cells = new LinkedHashSet<>();
    boolean beyondAscii = false;
    for (int from = 0, at = 0; at <= bytes.length && cells.size() < CELLS_SAMPLED; at++) {
      // None of these is ever the second byte of a character.
      if (at == bytes.length || ",;\t\r\n\" ".indexOf(bytes[at]) >= 0) {
        if (beyondAscii) {
          cells.add(
              new String(
                  bytes, from, Math.min(at - from, CELLS_SAMPLED), StandardCharsets.ISO_8859_1));
        }
        beyondAscii = false;
        from = at + 1;
      } else {
        beyondAscii |= bytes[at] < 0;
      }
    }
    return best(String.join(" ", cells).getBytes(StandardCharsets.ISO_8859_1), 0).orElseThrow();
  }

  /** The code page with the highest score, if it leads by a margin. */
  private static Optional<Charset> best(byte[] bytes, double margin) {
    Map<String, Double> scores = new LinkedHashMap<>();
    Map<String, Charset> charsets = new HashMap<>();
    for (Language language : LANGUAGES) {
      if (Charset.isSupported(language.charset())) {
        Charset charset = Charset.forName(language.charset());
        String text = new String(bytes, charset);
        scores.merge(
            text,
            score(text, language) + (language.charset().equals(WESTERN) ? MARGIN : 0),
            Math::max);
        charsets.putIfAbsent(text, charset);
      }
    }
    List<Map.Entry<String, Double>> ranked =
        scores.entrySet().stream()
            .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
            .toList();
    boolean clear =
        ranked.size() == 1 || ranked.get(0).getValue() - ranked.get(1).getValue() >= margin;
    return clear ? Optional.ofNullable(charsets.get(ranked.get(0).getKey())) : Optional.empty();
  }

  private static double score(String text, Language language) {
    double score = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < 128) {
        continue;
      }
      char before = i > 0 ? text.charAt(i - 1) : ' ';
      boolean inLatinWord =
          isLatin(before) || (i + 1 < text.length() && isLatin(text.charAt(i + 1)));
      if (SYMBOLS.indexOf(c) >= 0) {
        score += SYMBOL;
      } else if (language.letters().isEmpty()) {
        score += ideograph(c, language) + (inLatinWord ? SYMBOL : 0);
        score += before == ' ' && SURNAMES.indexOf(c) >= 0 ? SURNAME : 0;
      } else {
        score +=
            letter(c, language)
                + (inLatinWord == language.latin() ? 0 : SYMBOL)
                + (Character.isUpperCase(c) ? Character.isLowerCase(before) ? SYMBOL : -1 : 0);
      }
    }
    return score;
  }

  private static boolean isLatin(char c) {
    return c < 128 && Character.isLetter(c);
  }

  /** Frequencies are taken to fall evenly on a log scale, to a fiftieth of the first. */
  private static double letter(char c, Language language) {
    String letters = language.letters();
    int rank = Math.max(letters.indexOf(c), letters.indexOf(Character.toLowerCase(c)));
    double fall = 4.0 / Math.max(letters.length(), 10);
    return rank < 0 ? FOREIGN : Math.log(-Math.expm1(-fall)) - fall * rank;
  }

  /** Each of these code pages has its few thousand common characters in one block. */
  private static double ideograph(char c, Language language) {
    byte[] code = String.valueOf(c).getBytes(Charset.forName(language.charset()));
    int lead = code.length == 2 ? code[0] & 0xFF : 0;
    boolean high = code.length == 2 && (code[1] & 0xFF) > 0xA0;
    return switch (language.charset()) {
      case KANA ->
          lead >= 0x81 && lead <= 0x83 ? -5 : lead >= 0x88 && lead <= 0x98 ? -8 : 1.5 * FOREIGN;
      case "GBK" ->
          high && ((lead >= 0xB0 && lead <= 0xD7) || lead == 0xA1 || lead == 0xA3)
              ? -8.2
              : 1.5 * FOREIGN;
      case "Big5" -> lead >= 0xA1 && lead <= 0xC6 ? -8.6 : 1.5 * FOREIGN;
      default -> high && lead >= 0xB0 && lead <= 0xC8 ? -7.4 : 1.5 * FOREIGN;
    };
  }
}
