package org.imagobci.server.access;

import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/** Loads the service's certificate and key from PEM files. */
public final class Tls {
  private static final int HANDSHAKE_BYTES = 1 << 17;
  private static final int HANDSHAKE_STEPS = 32;

  private Tls() {}

  /** The context for the two files, or null if neither is given. */
  public static @Nullable SslContext load(@Nullable Path certificate, @Nullable Path key) {
    if (certificate == null && key == null) {
      return null;
    }
    if (certificate == null || key == null) {
      throw new ImagoException("TLS needs both --tls-cert and --tls-key; only one is set.");
    }
    for (Path file : new Path[] {certificate, key}) {
      if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
        throw new ImagoException("The TLS file " + file + " is missing or cannot be read.");
      }
    }
    try {
      SslContext context =
          SslContextBuilder.forServer(certificate.toFile(), key.toFile())
              .protocols("TLSv1.3", "TLSv1.2")
              .build();
      rehearse(context);
      return context;
    } catch (SSLException | IllegalArgumentException e) {
      throw new ImagoException(
          "Cannot use "
              + certificate
              + " and "
              + key
              + " for TLS. Expected a PEM certificate and its own unencrypted PKCS #8 key (BEGIN"
              + " PRIVATE KEY); `openssl pkcs8 -topk8 -nocrypt` converts other keys.",
          e);
    }
  }

  /** A key that is not the certificate's shows only in a handshake, so one is held in memory. */
  private static void rehearse(SslContext context) throws SSLException {
    SSLEngine server = context.newEngine(UnpooledByteBufAllocator.DEFAULT);
    SSLEngine client =
        SslContextBuilder.forClient()
            .trustManager(InsecureTrustManagerFactory.INSTANCE)
            .endpointIdentificationAlgorithm(null)
            .build()
            .newEngine(UnpooledByteBufAllocator.DEFAULT);
    ByteBuffer toServer = ByteBuffer.allocate(HANDSHAKE_BYTES);
    ByteBuffer toClient = ByteBuffer.allocate(HANDSHAKE_BYTES);
    for (int step = 0; step < HANDSHAKE_STEPS; step++) {
      advance(client, toClient, toServer);
      advance(server, toServer, toClient);
    }
  }

  private static void advance(SSLEngine engine, ByteBuffer in, ByteBuffer out) throws SSLException {
    engine.wrap(ByteBuffer.allocate(0), out);
    engine.unwrap(in.flip(), ByteBuffer.allocate(engine.getSession().getApplicationBufferSize()));
    in.compact();
    for (Runnable task; (task = engine.getDelegatedTask()) != null; ) {
      task.run();
    }
  }
}
