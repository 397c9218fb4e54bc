package org.warpline.internal.formats;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Headers and transform files as text, in whatever encoding an editor saved them. */
public final class PlainText {
  private PlainText() {}

  /** Without a byte-order mark. What is neither UTF-16 nor UTF-8 is taken for Latin-1. */
  public static String decode(byte[] bytes) {
    String text = new String(bytes, markedCharset(bytes));
    if (text.indexOf('\ufffd') >= 0 && !isUtf16(bytes)) {
      text = new String(bytes, StandardCharsets.ISO_8859_1).replace("\u00ef\u00bb\u00bf", "");
    }
    return text.replace("\ufeff", "").replace('\u00a0', ' ');
  }

  public static boolean isUtf16(byte[] start) {
    return !markedCharset(start).equals(StandardCharsets.UTF_8);
  }

  /** These files start in ASCII, so UTF-16 shows by its zeros even without a mark. */
  private static Charset markedCharset(byte[] bytes) {
    if (bytes.length < 2) {
      return StandardCharsets.UTF_8;
    }
    if (bytes[0] == (byte) 0xff || bytes[1] == 0) {
      return StandardCharsets.UTF_16LE;
    }
    boolean isBigEndian = bytes[0] == (byte) 0xfe || bytes[0] == 0;
    return isBigEndian ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
  }
}
