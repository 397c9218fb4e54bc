package org.warpline.internal.formats.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;

/**
 * The characters of a sheet.
 *
 * @param guessed whether the file is not Unicode, so that its code page had to be assumed
 */
record SheetText(String text, boolean guessed) {
  static final int MAX_BYTES = 256 << 20;
  private static final int SNIFFED_BYTES = 256;

  static SheetText read(Path file, Charset codePage) {
    byte[] bytes = bytesOf(file);
    if (startsWith(bytes, 'P', 'K', 3, 4) || startsWith(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
      throw Failure.badFile(file, "is a workbook, not text. Save it as CSV.");
    }
    Charset marked = markedCharset(bytes);
    SheetText decoded;
    try {
      Charset unicode = marked == null ? StandardCharsets.UTF_8 : marked;
      decoded =
          new SheetText(unicode.newDecoder().decode(ByteBuffer.wrap(bytes)).toString(), false);
    } catch (CharacterCodingException e) {
      if (marked != null) {
        throw Failure.badFile(file, "starts as " + marked + " but is cut off or damaged.");
      }
      decoded = new SheetText(new String(bytes, codePage), true);
    }
    // DOS programs end a text file with Ctrl-Z; joined files have byte-order marks inside.
    String text = decoded.text.replace("\uFEFF", "").replaceFirst("\\x1A\\s*+\\z", "");
    if (text.indexOf(0) >= 0) {
      throw Failure.badFile(file, "is not a text file. A CSV file is expected.");
    }
    return new SheetText(text, decoded.guessed);
  }

  private static byte[] bytesOf(Path file) {
    if (Files.isDirectory(file)) {
      throw Failure.badFile(file, "is a folder. A CSV file is expected.");
    }
    try (InputStream in = Files.newInputStream(file)) {
      if (Files.size(file) <= MAX_BYTES) {
        byte[] bytes = in.readNBytes(MAX_BYTES);
        if (in.read() < 0) {
          return bytes;
        }
      }
      throw Failure.badFile(file, "is over the limit of " + (MAX_BYTES >> 20) + " MB for a table.");
    } catch (NoSuchFileException e) {
      throw Failure.badFile(file, "no such file.");
    } catch (AccessDeniedException e) {
      throw Failure.badFile(file, "no permission to read it.");
    } catch (IOException e) {
      throw Failure.badFile(file, "cannot be read: " + e.getMessage());
    }
  }

  private static @Nullable Charset markedCharset(byte[] bytes) {
    if (startsWith(bytes, 0xEF, 0xBB, 0xBF)) {
      return StandardCharsets.UTF_8;
    }
    if (startsWith(bytes, 0xFF, 0xFE, 0, 0) || startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
      return StandardCharsets.UTF_32;
    }
    if (startsWith(bytes, 0xFF, 0xFE) || startsWith(bytes, 0xFE, 0xFF)) {
      return StandardCharsets.UTF_16;
    }
    // Without a mark, UTF-16 shows as a zero in every other byte of Latin letters and separators.
    int length = Math.min(bytes.length, SNIFFED_BYTES);
    int[] zeros = new int[2];
    for (int i = 0; i < length; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > length / 4) {
      return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    return null;
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i >= bytes.length || (bytes[i] & 0xFF) != prefix[i]) {
        return false;
      }
    }
    return true;
  }
}
