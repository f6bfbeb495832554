package discern.io.format;

import static discern.io.binary.SampleType.INT32;

import discern.io.DataFile;
import discern.io.binary.Bytes;
import discern.io.binary.SampleType;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** A FIF file as its list of tags, each known by the block that it stands in. */
record FifTags(Bytes bytes, List<Tag> tags) {
  private static final int FILE_ID = 100;
  private static final int BLOCK_START = 104;
  private static final int BLOCK_END = 105;
  private static final int TAG_HEADER = 16;

  /**
   * A tag.
   *
   * @param at the offset of its data
   */
  record Tag(int block, int kind, int type, int at, int size) {}

  static FifTags read(DataFile file) {
    Bytes bytes = Bytes.of(file, ByteOrder.BIG_ENDIAN);
    if (bytes.integer(INT32, 0) != FILE_ID) {
      throw file.refuse("not a FIF file: it does not start as one.");
    }
    List<Tag> tags = new ArrayList<>();
    Deque<Integer> blocks = new ArrayDeque<>();
    for (long at = 0; at < bytes.length(); ) {
      bytes.require((double) at, TAG_HEADER, "a tag");
      int kind = (int) bytes.integer(INT32, at);
      long size = bytes.integer(INT32, at + 8);
      long next = bytes.integer(INT32, at + 12);
      int data = (int) at + TAG_HEADER;
      bytes.require(data, (double) size, "a tag");
      file.requireRoomForEvents((long) tags.size() + blocks.size());
      if (kind == BLOCK_START) {
        blocks.push((int) bytes.integer(INT32, data));
      } else if (kind == BLOCK_END) {
        blocks.poll();
      } else if (!blocks.isEmpty()) {
        tags.add(
            new Tag(blocks.element(), kind, (int) bytes.integer(INT32, at + 4), data, (int) size));
      }
      if (next > 0 && next < data + size) {
        throw file.refuse("damaged: the tag at byte " + at + " points backwards.");
      }
      at = next < 0 ? bytes.length() : next > 0 ? next : data + size;
    }
    if (!blocks.isEmpty()) {
      throw file.refuse("truncated or damaged: it ends within a block.");
    }
    return new FifTags(bytes, tags);
  }

  List<Tag> all(int block, int kind) {
    return tags.stream().filter(tag -> tag.block() == block && tag.kind() == kind).toList();
  }

  Optional<Tag> find(int block, int kind) {
    return all(block, kind).stream().findFirst();
  }

  Tag get(int block, int kind, String what) {
    return find(block, kind)
        .orElseThrow(() -> bytes.file().refuse("damaged: it lacks " + what + "."));
  }

  double number(Tag tag, SampleType type, long offset) {
    if (offset + type.size() > tag.size()) {
      throw bytes
          .file()
          .refuse("damaged: the tag at byte " + (tag.at() - TAG_HEADER) + " is too short.");
    }
    return bytes.number(type, tag.at() + offset);
  }

  String text(Tag tag) {
    return bytes.text(tag.at(), tag.size());
  }
}
