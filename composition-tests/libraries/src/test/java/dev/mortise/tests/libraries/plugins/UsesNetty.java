package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.concurrent.FastThreadLocal;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

@Library(
    name = "Netty",
    jars = {
      "netty-codec-http",
      "netty-codec-base",
      "netty-codec-compression",
      "netty-common",
      "netty-buffer",
      "netty-transport",
      "netty-resolver",
      "netty-handler"
    },
    flags = "-Dio.netty.jfr.enabled=false")
@Export(Work.class)
public class UsesNetty implements Work, AutoCloseable {
  private final EventLoopGroup loops =
      new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());

  private static final class Receiver extends SimpleChannelInboundHandler<FullHttpResponse> {
    private final CompletableFuture<String> body;

    Receiver(CompletableFuture<String> body) {
      this.body = body;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpResponse response) {
      body.complete(response.content().toString(StandardCharsets.UTF_8));
    }
  }

  @Override
  public String run(Ports ports) throws Exception {
    try {
      return fetch(ports);
    } finally {
      FastThreadLocal.removeAll();
    }
  }

  private String fetch(Ports ports) throws Exception {
    CompletableFuture<String> body = new CompletableFuture<>();
    Channel channel =
        new Bootstrap()
            .group(loops)
            .channel(NioSocketChannel.class)
            .handler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel opened) {
                    opened
                        .pipeline()
                        .addLast(
                            new HttpClientCodec(),
                            new HttpObjectAggregator(1_000),
                            new Receiver(body));
                  }
                })
            .connect("127.0.0.1", ports.http())
            .sync()
            .channel();
    channel
        .writeAndFlush(new DefaultFullHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.GET, "/"))
        .sync();
    return body.get(1, TimeUnit.MINUTES);
  }

  @Override
  public void close() {
    loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
    FastThreadLocal.removeAll();
  }
}
