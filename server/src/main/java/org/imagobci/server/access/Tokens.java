package org.imagobci.server.access;

import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/** Tells a client's role from its token. Only digests are kept, and compared in constant time. */
public final class Tokens {
  private final byte @Nullable [] operator;
  private final byte @Nullable [] listener;

  /**
   * The tokens of a service that listens on the address.
   *
   * @throws ImagoException if they would leave it open to other machines, or cannot be told apart
   */
  public Tokens(InetAddress address, @Nullable String token, @Nullable String listenToken) {
    if (token == null && !address.isLoopbackAddress()) {
      throw new ImagoException(
          "Other machines can reach "
              + address.getHostAddress()
              + ", so serving there needs a token. Set IMAGO_TOKEN, or serve on 127.0.0.1.");
    }
    if (listenToken != null && (token == null || token.equals(listenToken))) {
      throw new ImagoException(
          "A listen token restricts nobody unless a different token guards the rest. Set both.");
    }
    operator = token == null ? null : digest(checked("token", token));
    listener = listenToken == null ? null : digest(checked("listen token", listenToken));
  }

  public boolean required() {
    return operator != null;
  }

  public Role roleOf(@Nullable String offered) {
    if (operator == null) {
      return Role.OPERATOR;
    }
    if (offered == null) {
      return Role.STRANGER;
    }
    byte[] digest = digest(offered);
    boolean operates = MessageDigest.isEqual(digest, operator);
    boolean listens = listener != null && MessageDigest.isEqual(digest, listener);
    if (operates) {
      return Role.OPERATOR;
    }
    return listens ? Role.LISTENER : Role.STRANGER;
  }

  private static String checked(String name, String token) {
    if (!token.matches("\\p{Graph}+")) {
      throw new ImagoException(
          "The "
              + name
              + " is empty or cannot go in an HTTP header. Use ASCII letters, digits and"
              + " punctuation, without spaces.");
    }
    return token;
  }

  /** Digests have one length, so the time of a comparison does not tell the token's. */
  private static byte[] digest(String token) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(token.getBytes(StandardCharsets.UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java runtime has SHA-256", e);
    }
  }
}
