package dev.mantle.triggers.request;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Verifies HMAC-SHA256 signatures. */
public final class HmacSignatures {
    private static final String ALGORITHM = "HmacSHA256";

    private HmacSignatures() {}

    /** Whether the signature is the prefix plus the hex digest of the parts. The comparison takes constant time. */
    public static boolean matches(String signature, String prefix, String secret, byte[]... parts) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(secret.getBytes(StandardCharsets.UTF_8), ALGORITHM));
            Arrays.stream(parts).forEach(mac::update);
            String expected = prefix + HexFormat.of().formatHex(mac.doFinal());
            return MessageDigest.isEqual(
                    expected.getBytes(StandardCharsets.UTF_8),
                    signature.strip().toLowerCase(Locale.ROOT).getBytes(StandardCharsets.UTF_8));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JVM has " + ALGORITHM, e);
        }
    }
}
