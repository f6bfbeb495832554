package discern.data;

import discern.api.Supported;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.L64X128Mix;

/**
 * The seed of a random stream, derived from values such as the study's seed, the subject and the
 * repetition, and never from the order of computation. Stored results depend on this derivation, so
 * it must never change.
 */
@Supported
public final class RandomKey {
  private static final ThreadLocal<MessageDigest> SHA = ThreadLocal.withInitial(RandomKey::sha256);

  private final byte[] digest;

  private RandomKey(byte[] digest) {
    this.digest = digest;
  }

  public static RandomKey of(long seed) {
    return new RandomKey(new byte[0]).and(seed);
  }

  /** The key of an unrelated stream, named by this key and one more value. */
  public RandomKey and(String value) {
    byte[] bytes = value.getBytes(StandardCharsets.UTF_8);
    MessageDigest sha = SHA.get();
    sha.update(digest);
    return new RandomKey(sha.digest(bytes));
  }

  public RandomKey and(long value) {
    return and(Long.toString(value));
  }

  /** The stream from its start. */
  public UniformRandomProvider stream() {
    ByteBuffer seed = ByteBuffer.wrap(digest);
    return new L64X128Mix(seed.getLong(), seed.getLong(), seed.getLong(), seed.getLong());
  }

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }
}
