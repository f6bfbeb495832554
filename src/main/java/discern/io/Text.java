package discern.io;

import discern.api.Internal;
import discern.config.InputException;
import discern.io.internal.CodePages;
import discern.io.internal.Names;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** Decodes text files as editors and spreadsheets save them. */
@Internal
public final class Text {
  /** What text that is not UTF-8 is taken to be. */
  public static final Charset WINDOWS = Charset.forName("windows-1252");

  private static final Pattern GARBLED = Pattern.compile("[\\u00A1-\\u00FFƒ‚†‡ˆ‰Š‹Œ’•˜™š›Ÿ]{4}");
  private static final Pattern NAMED_ENCODING =
      Pattern.compile("coding: *[\"']?([A-Za-z0-9][\\w.-]*)");
  private static final char DAMAGED = 0xFFFD;

  private Text() {}

  /** A file's text, without a byte-order mark, its lines ending in a line feed. */
  public static String decode(byte[] bytes, String name) {
    return decode(bytes, charset(bytes, name, Optional.empty()));
  }

  /**
   * As {@link #decode}, for a study. If it is not Unicode, its code page is the one that it names
   * with {@code encoding:}, else the one that its letters show; garbled values are refused.
   */
  public static String decodeStudy(byte[] bytes, String name) {
    Charset plain = charset(bytes, name, Optional.empty());
    String text = decode(bytes, plain);
    if (!plain.equals(WINDOWS)) {
      return text;
    }
    Optional<Charset> known =
        NAMED_ENCODING
            .matcher(text)
            .results()
            .map(found -> found.group(1))
            .filter(Charset::isSupported)
            .map(Charset::forName)
            .filter(named -> isValid(bytes, named) && new String(bytes, named).contains("coding"))
            .findFirst()
            .or(() -> CodePages.likeliest(bytes));
    if (known.isEmpty() && looksGarbled(text.replaceAll("(?m)(^|\\s)#.*$", ""))) {
      throw new InputException(
          name
              + ": it is not UTF-8, and its code page cannot be told. Save it as UTF-8, or add a line such as '# encoding: windows-1251'.");
    }
    return known.map(charset -> decode(bytes, charset)).orElse(text);
  }

  private static String decode(byte[] bytes, Charset charset) {
    StringWriter text = new StringWriter();
    try (Reader in = reader(bytes, charset)) {
      in.transferTo(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** UTF-16 or UTF-32 if the first bytes show it; else as declared, UTF-8 or Windows-1252. */
  public static Charset charset(byte[] bytes, String name, Optional<Charset> declared) {
    Optional<Charset> known = marked(bytes).or(() -> declared);
    if (known.isPresent() && !isValid(bytes, known.get())) {
      throw new InputException(name + ": truncated, or not " + known.get() + " text.");
    }
    return known.orElseGet(
        () -> isUtf8(bytes) || isMostlyUtf8(bytes) ? StandardCharsets.UTF_8 : WINDOWS);
  }

  /** A stray byte must not turn every accent of a UTF-8 file into two letters. */
  private static boolean isMostlyUtf8(byte[] bytes) {
    return new String(bytes, StandardCharsets.UTF_8)
            .chars()
            .map(c -> c == DAMAGED ? -1 : c > 127 ? 1 : 0)
            .sum()
        > 0;
  }

  /** Whether a name seems to have been decoded with the wrong code page. */
  public static boolean looksGarbled(String name) {
    return name.indexOf(DAMAGED) >= 0 || GARBLED.matcher(name).find();
  }

  public static boolean isUtf8(byte[] bytes) {
    for (byte b : bytes) {
      if (b < 0) {
        return isValid(bytes, StandardCharsets.UTF_8);
      }
    }
    return true;
  }

  /** As {@link #decode}, for text too long to hold twice. */
  public static Reader reader(byte[] bytes, Charset charset) {
    return new PlainLines(
        new BufferedReader(new InputStreamReader(new ByteArrayInputStream(bytes), charset)));
  }

  /** A name without stray or invisible spaces, and with its accents composed. */
  public static String tidy(String name) {
    return Names.tidy(name);
  }

  private static Optional<Charset> marked(byte[] bytes) {
    int[] b = new int[4];
    Arrays.setAll(b, i -> i < bytes.length ? bytes[i] & 0xFF : 1);
    if (b[0] == 0xEF && b[1] == 0xBB && b[2] == 0xBF) {
      return Optional.of(StandardCharsets.UTF_8);
    }
    if ((b[0] == 0 && b[1] == 0) || (b[2] == 0 && b[3] == 0)) {
      return Optional.of(Charset.forName(b[0] == 0 ? "UTF-32BE" : "UTF-32LE"));
    }
    if (b[1] == 0 || (b[0] == 0xFF && b[1] == 0xFE)) {
      return Optional.of(StandardCharsets.UTF_16LE);
    }
    return b[0] == 0 || (b[0] == 0xFE && b[1] == 0xFF)
        ? Optional.of(StandardCharsets.UTF_16BE)
        : Optional.empty();
  }

  private static boolean isValid(byte[] bytes, Charset charset) {
    try (Reader in = new InputStreamReader(new ByteArrayInputStream(bytes), charset.newDecoder())) {
      in.transferTo(Writer.nullWriter());
      return true;
    } catch (IOException malformed) {
      return false;
    }
  }

  /** Makes each line ending a line feed, and drops byte-order marks and DOS's end-of-file mark. */
  private static final class PlainLines extends Reader {
    private final Reader in;
    private boolean afterReturn;

    PlainLines(Reader in) {
      this.in = in;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int end = offset;
      while (end == offset && length > 0) {
        int count = in.read(buffer, offset, length);
        if (count < 0) {
          return -1;
        }
        for (int i = offset; i < offset + count; i++) {
          char c = buffer[i];
          if (c != 0xFEFF && c != 0x1A && !(c == '\n' && afterReturn)) {
            buffer[end++] = c == '\r' ? '\n' : c;
          }
          afterReturn = c == '\r';
        }
      }
      return end - offset;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
