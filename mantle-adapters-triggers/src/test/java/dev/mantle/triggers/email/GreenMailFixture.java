package dev.mantle.triggers.email;

import com.icegreen.greenmail.store.FolderException;
import com.icegreen.greenmail.store.MailFolder;
import com.icegreen.greenmail.store.StoredMessage;
import com.icegreen.greenmail.user.GreenMailUser;
import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.GreenMailUtil;
import com.icegreen.greenmail.util.ServerSetup;
import jakarta.mail.Flags;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** One node, which reaches GreenMail through a relay. */
abstract class GreenMailFixture extends MailTriggers {
    GreenMail server;
    GreenMailUser user;
    MailFolder inbox;
    FaultyImapProxy relay;

    @BeforeEach
    void startServer() throws IOException, FolderException {
        ServerSetup setup = new ServerSetup(0, "127.0.0.1", "imap");
        setup.setServerStartupTimeout(30_000);
        server = new GreenMail(setup);
        server.start();
        user = server.setUser(USER, PASSWORD);
        inbox = server.getManagers().getImapHostManager().getInbox(user);
        relay = new FaultyImapProxy(server.getImap().getPort());
        start(relay.port());
    }

    @AfterEach
    void stopServer() throws IOException {
        nodes.close();
        relay.close();
        server.stop();
    }

    void deliver(String... subjects) {
        Arrays.stream(subjects).map(MailTriggers::message).forEach(this::deliverRaw);
    }

    void deliverRaw(String message) {
        user.deliver(GreenMailUtil.newMimeMessage(message));
    }

    void flag(long uid, Flags.Flag flag, boolean set) throws FolderException {
        inbox.setFlags(new Flags(flag), set, uid, null, false);
    }

    List<Long> seen() {
        return inbox.getMessages().stream()
                .filter(message -> message.isSet(Flags.Flag.SEEN))
                .map(StoredMessage::getUid)
                .toList();
    }
}
