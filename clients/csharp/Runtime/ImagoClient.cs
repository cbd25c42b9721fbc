// Imago's client for Unity and .NET, in one file. SPDX-License-Identifier: Apache-2.0
using System;
using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using System.Threading;
using System.Threading.Tasks;

namespace Imago
{
    /// <summary>Where the service is. The defaults suit one on this machine.</summary>
    public sealed class ImagoOptions
    {
        public string Host = "127.0.0.1";

        /// <summary>As in the console's address; the client uses the next port.</summary>
        public int Port = 8750;

        public string Station;
        public string Token;
        public bool Tls;

        /// <summary>Judges the service's certificate in place of the system.</summary>
        public RemoteCertificateValidationCallback TrustCertificate;

        /// <summary>A command or decision older than this is never handed out.</summary>
        public double MaxAgeSeconds = 0.5;

        /// <summary>Limits each try at connecting, and all of <see cref="ImagoClient.ConnectAsync"/>.</summary>
        public double ConnectTimeoutSeconds = 5;
    }

    /// <summary>A message from the service. A field that it lacks reads as null or 0.</summary>
    public sealed class ImagoMessage
    {
        internal double Expiry = double.PositiveInfinity;

        internal ImagoMessage(Dictionary<string, object> fields) { Fields = fields; }

        /// <summary>Values are null, bool, double, string, lists and dictionaries.</summary>
        public IReadOnlyDictionary<string, object> Fields { get; }

        public string Type => Text("type");
        public string Label => Text("label");
        public double Confidence => Number("confidence");
        public long Seq => (long)Number("seq");

        /// <summary>A command's trial. Outside one it is null, as the next two are.</summary>
        public int? Trial => (int?)(Find(Fields, "trial") as double?);

        public string Cue => Text("cue");

        /// <summary>Whether a command answers its cue. It never does in a rest trial.</summary>
        public bool? MatchesCue => Find(Fields, "matches_cue") as bool?;

        public string Text(string field) => Find(Fields, field) as string;
        public double Number(string field) => Find(Fields, field) as double? ?? 0;
        public double Probability(string label) => ByClass("probabilities", label);

        /// <summary>From 0 to 1, where a command fires.</summary>
        public double Evidence(string label) => ByClass("evidence", label);

        public override string ToString() => Json.Write(Fields);

        internal static object Find(object fields, string name)
        {
            object value = null;
            (fields as Dictionary<string, object>)?.TryGetValue(name, out value);
            return value;
        }

        double ByClass(string field, string label) => Find(Find(Fields, field), label) as double? ?? 0;
    }

    /// <summary>
    /// Follows one station, and reconnects until disposed. Events are raised, and properties change,
    /// only inside <see cref="Poll"/>, so handlers may touch Unity's objects.
    /// </summary>
    public sealed class ImagoClient : IDisposable
    {
        const string Disconnected = "disconnected", NotConnected = "Not connected.";
        const int FirstRetryMillis = 250, LastRetryMillis = 2000, QueuedMessages = 16384;

        readonly ImagoOptions options;
        readonly ConcurrentQueue<ImagoMessage> queue = new ConcurrentQueue<ImagoMessage>();
        readonly CancellationTokenSource closed = new CancellationTokenSource();
        readonly TaskCompletionSource<bool> firstGreeting =
            new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        volatile Connection connection;
        volatile bool greeted;
        volatile string trouble;

        /// <summary>Returns at once, and connects in the background.</summary>
        public ImagoClient(ImagoOptions options = null)
        {
            this.options = options ?? new ImagoOptions();
            new Thread(Run) { IsBackground = true, Name = "Imago" }.Start();
        }

        /// <summary>A client that the station has greeted. If the wait fails, nothing is left running.</summary>
        /// <exception cref="TimeoutException">Its message has the reason.</exception>
        public static async Task<ImagoClient> ConnectAsync(
            ImagoOptions options = null, CancellationToken cancel = default(CancellationToken))
        {
            cancel.ThrowIfCancellationRequested();
            options = options ?? new ImagoOptions();
            Task limit = Task.Delay(TimeSpan.FromSeconds(options.ConnectTimeoutSeconds), cancel);
            var client = new ImagoClient(options);
            if (await Task.WhenAny(client.firstGreeting.Task, limit).ConfigureAwait(false) != limit) return client;
            string reason = client.trouble ?? Connection.NoAnswer;
            client.Dispose();
            cancel.ThrowIfCancellationRequested();
            throw new TimeoutException($"No connection to Imago at {options.Host}:{options.Port + 1}. {reason}");
        }

        public event Action<ImagoMessage> Command;
        public event Action<ImagoMessage> Decision;

        /// <summary>The state and its reason. <see cref="CommandsHeld"/> is up to date by then.</summary>
        public event Action<string, string> Status;

        /// <summary>Every message, whatever its type.</summary>
        public event Action<ImagoMessage> Message;

        public string State { get; private set; } = Disconnected;
        public IReadOnlyList<string> Classes { get; private set; } = new string[0];
        public bool Connected => State != Disconnected;

        /// <summary>Whose session it is, or null.</summary>
        public string Person { get; private set; }

        /// <summary>Why no command can fire for now. Pause the game unless this is null.</summary>
        public string CommandsHeld { get; private set; } = NotConnected;

        /// <summary>Raises the events for what has arrived, without waiting. Call it each frame.</summary>
        public void Poll()
        {
            ImagoMessage message;
            for (int left = queue.Count; left > 0 && queue.TryDequeue(out message); left--)
            {
                bool perishable = message.Type == "command" || message.Type == "decision";
                if (!closed.IsCancellationRequested && !(perishable && Connection.Now > message.Expiry)) Raise(message);
            }
        }

        /// <summary>Says what the person is now asked for, a class or "rest", so that the model can learn.</summary>
        public bool StartTrial(string label) => Send("trial-start", Field("label", label));

        public bool EndTrial() => Send("trial-end");

        /// <summary>Ends a trial that was cut short, so that it is not learnt and is no miss.</summary>
        public bool AbandonTrial() => Send("trial-end", Field("abandoned", true));

        /// <summary>Begins a person's session, or with null nobody's.</summary>
        public bool SelectPerson(string person) => Send("select-person", Field("person", person));

        /// <summary>Holds the station's commands, on every output and for every client, until resumed.</summary>
        public bool StopCommands() => Send("commands", Field("action", "stop"));

        public bool ResumeCommands() => Send("commands", Field("action", "resume"));

        /// <summary>Sets a level from 0 to 1, or whether it follows the person, or both.</summary>
        public bool SetDifficulty(double? level = null, bool? follow = null)
        {
            var fields = new Dictionary<string, object>();
            if (level != null) fields["level"] = level;
            if (follow != null) fields["follow"] = follow;
            return Send("difficulty", fields);
        }

        /// <summary>Sends now, or returns false. Nothing is kept: a late cue would be a wrong one.</summary>
        public bool Send(string type, IReadOnlyDictionary<string, object> fields = null) =>
            greeted && connection.Write(Line(type, fields));

        /// <summary>Also ends a try at connecting.</summary>
        public void Dispose()
        {
            closed.Cancel();
            State = Disconnected;
            CommandsHeld = NotConnected;
            connection?.Dispose();
        }

        static Dictionary<string, object> Field(string name, object value) =>
            new Dictionary<string, object> { { name, value } };

        static string Line(string type, IReadOnlyDictionary<string, object> fields)
        {
            var message = Field("type", type);
            foreach (var field in fields ?? Field("type", type)) message[field.Key] = field.Value;
            return Json.Write(message) + "\n";
        }

        void Raise(ImagoMessage message)
        {
            switch (message.Type)
            {
                case "hello":
                    var classes = ImagoMessage.Find(message.Fields, "classes") as List<object>;
                    Classes = (classes ?? new List<object>()).OfType<string>().ToArray();
                    Person = message.Text("person");
                    State = message.Text("state");
                    break;
                case "status":
                    State = message.Text("state");
                    // A lost connection has no commands_held, and nor has the status of an older service.
                    CommandsHeld = message.Text("commands_held")
                        ?? (State == "decoding" ? null : message.Text("reason") ?? State);
                    Status?.Invoke(State, message.Text("reason"));
                    break;
                case "decision": Decision?.Invoke(message); break;
                case "command": Command?.Invoke(message); break;
            }
            Message?.Invoke(message);
        }

        void Run()
        {
            for (int pause = 0; !closed.Token.WaitHandle.WaitOne(pause);)
            {
                try
                {
                    using (connection = new Connection(options, closed.Token)) Follow();
                }
                catch (Exception error) // Whatever went wrong, the game is told and the client retries.
                {
                    string reason = error.GetBaseException().Message;
                    if (greeted || reason != trouble)
                    {
                        var status = Field("type", "status");
                        status["state"] = Disconnected;
                        status["reason"] = trouble = reason;
                        Enqueue(new ImagoMessage(status));
                    }
                }
                pause = greeted || pause == 0 ? FirstRetryMillis : Math.Min(2 * pause, LastRetryMillis);
                greeted = false;
            }
        }

        void Follow()
        {
            // Unity's inspector turns an unset text into an empty one.
            bool named = !string.IsNullOrEmpty(options.Station);
            var fields = named ? Field("station", options.Station) : new Dictionary<string, object>();
            if (!string.IsNullOrEmpty(options.Token)) fields["token"] = options.Token;
            if (fields.Count > 0)
                connection.Write(Line(fields.ContainsKey("token") ? "auth" : "subscribe", fields));
            while (!closed.IsCancellationRequested)
            {
                ImagoMessage message = connection.Read();
                // Until it has read the subscription, the service sends the default station's messages.
                greeted |= message.Type == "hello" && (!named || message.Text("station") == options.Station);
                if (!greeted && message.Type == "error") throw new IOException(message.Text("message"));
                if (!greeted) continue;
                if (message.Type == "hello" || message.Type == "status")
                    connection.ExpectsTraffic = message.Text("state") == "decoding";
                Enqueue(message);
                firstGreeting.TrySetResult(true);
            }
        }

        void Enqueue(ImagoMessage message)
        {
            ImagoMessage oldest;
            if (queue.Count >= QueuedMessages && queue.TryDequeue(out oldest)
                && (oldest.Type == "hello" || oldest.Type == "status"))
            {
                // The game has not polled for a long time. A new greeting brings it up to date.
                connection?.Dispose();
            }
            queue.Enqueue(message);
        }
    }

    /// <summary>One TCP connection: JSON lines, and the age of each. One thread reads.</summary>
    sealed class Connection : IDisposable
    {
        public const string NoAnswer = "The service did not answer in time.";

        const int SilenceMillis = 5000;
        const double ClockDrift = 0.001, BehindSeconds = 2;

        public volatile bool ExpectsTraffic = true;

        readonly TcpClient socket;
        readonly Stream stream;
        readonly StreamReader reader;
        readonly Timer watchdog;
        readonly double maxAge;
        double lastHeard, leastLag = double.PositiveInfinity, behindSince = double.PositiveInfinity;
        volatile bool heard;

        public Connection(ImagoOptions options, CancellationToken cancel)
        {
            using (var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel))
            {
                try
                {
                    limit.CancelAfter(TimeSpan.FromSeconds(options.ConnectTimeoutSeconds));
                    socket = Dial(options.Host, options.Port + 1, limit.Token);
                    stream = socket.GetStream();
                    if (options.Tls)
                    {
                        var tls = new SslStream(stream, false, options.TrustCertificate);
                        tls.AuthenticateAsClientAsync(options.Host).Wait(limit.Token);
                        stream = tls;
                    }
                }
                catch (Exception error)
                {
                    socket?.Close();
                    if (error is OperationCanceledException) throw new TimeoutException(NoAnswer);
                    throw;
                }
            }
            reader = new StreamReader(stream, Encoding.UTF8);
            watchdog = new Timer(Watch, null, SilenceMillis, SilenceMillis);
            maxAge = options.MaxAgeSeconds;
            lastHeard = Now;
        }

        /// <summary>Seconds by the calendar, which goes on while the machine sleeps.</summary>
        public static double Now => DateTime.UtcNow.Ticks / (double)TimeSpan.TicksPerSecond;

        public ImagoMessage Read()
        {
            for (string line; (line = reader.ReadLine()) != null;)
            {
                heard = true;
                var message = new ImagoMessage(Json.ReadObject(line));
                if (message.Type == null) continue;
                message.Expiry = Expiry(message.Number("sent_ms") / 1000);
                return message;
            }
            throw new IOException("The service closed the connection.");
        }

        public bool Write(string text)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(text);
            try
            {
                lock (socket) stream.Write(bytes, 0, bytes.Length);
                return true;
            }
            catch (Exception error) when (error is IOException || error is InvalidOperationException)
            {
                Dispose();
                return false;
            }
        }

        public void Dispose()
        {
            watchdog.Dispose();
            socket.Close();
        }

        // Tries each address of the host. The system alone may wait minutes for one that is switched off.
        static TcpClient Dial(string host, int port, CancellationToken limit)
        {
            Task<IPAddress[]> lookUp = Dns.GetHostAddressesAsync(host);
            lookUp.Wait(limit);
            Exception failure = new IOException(host + " has no address.");
            foreach (IPAddress address in lookUp.Result.OrderBy(each => each.AddressFamily))
            {
                TcpClient socket = null;
                try
                {
                    socket = new TcpClient(address.AddressFamily) { NoDelay = true, SendTimeout = SilenceMillis };
                    socket.ConnectAsync(address, port).Wait(limit);
                    return socket;
                }
                catch (Exception error)
                {
                    socket?.Close();
                    limit.ThrowIfCancellationRequested();
                    failure = error;
                }
            }
            throw failure;
        }

        // The service ignores a blank line; a machine that has restarted answers it with a reset.
        void Watch(object unused)
        {
            if (!heard && ExpectsTraffic) Dispose();
            else if (!heard) Write("\n");
            heard = false;
        }

        // The least lag behind sent_ms is the offset of the clocks; any more is time in buffers.
        double Expiry(double sent)
        {
            double now = Now;
            if (sent == 0) return now + maxAge;
            // The first message was sent as the connection opened, however late it is read.
            if (double.IsInfinity(leastLag)) leastLag = lastHeard + maxAge / 2 - sent;
            leastLag = Math.Min(now - sent, leastLag + ClockDrift * Math.Abs(now - lastHeard));
            lastHeard = now;
            double expiry = sent + leastLag + maxAge;
            behindSince = now > expiry ? Math.Min(now, behindSince) : double.PositiveInfinity;
            if (now - behindSince > BehindSeconds) throw new IOException("Messages keep arriving late.");
            return expiry;
        }
    }

    /// <summary>Unity's own JSON reader has no dictionaries, and .NET's is not in Unity.</summary>
    sealed class Json
    {
        static readonly Regex Token = new Regex(@"\G\s*(""(?:[^""\\]|\\.)*""|[\w.+-]+|\S)");
        static readonly Regex Escape = new Regex(@"\\(u[0-9a-fA-F]{4}|.)");
        static readonly Regex Unsafe = new Regex(@"[""\\\x00-\x1f]");

        Match token;

        /// <summary>The line's object, or an empty one if it is anything else.</summary>
        public static Dictionary<string, object> ReadObject(string line)
        {
            var json = new Json { token = Token.Match(line) };
            try
            {
                var fields = json.Value() as Dictionary<string, object>;
                return fields != null && !json.token.Success ? fields : new Dictionary<string, object>();
            }
            catch (FormatException)
            {
                return new Dictionary<string, object>();
            }
        }

        public static string Write(object value)
        {
            if (value == null) return "null";
            if (value is bool) return (bool)value ? "true" : "false";
            if (value is string)
                return "\"" + Unsafe.Replace((string)value, c => "\\u" + ((int)c.Value[0]).ToString("x4")) + "\"";
            var fields = value as IDictionary;
            if (fields != null)
                return "{" + string.Join(",", fields.Keys.Cast<string>().Select(k => Write(k) + ":" + Write(fields[k]))) + "}";
            if (value is IEnumerable)
                return "[" + string.Join(",", ((IEnumerable)value).Cast<object>().Select(Write)) + "]";
            return Convert.ToDouble(value, CultureInfo.InvariantCulture).ToString("R", CultureInfo.InvariantCulture);
        }

        static string Unescape(Match escape)
        {
            string code = escape.Groups[1].Value;
            if (code.Length > 1) return ((char)Convert.ToInt32(code.Substring(1), 16)).ToString();
            int control = "bfnrt".IndexOf(code[0]);
            return control < 0 ? code : "\b\f\n\r\t".Substring(control, 1);
        }

        object Value()
        {
            if (Skip("{"))
            {
                var fields = new Dictionary<string, object>();
                Items("}", () =>
                {
                    var name = Value() as string;
                    if (name == null || !Skip(":")) throw new FormatException();
                    fields[name] = Value();
                });
                return fields;
            }
            if (Skip("["))
            {
                var items = new List<object>();
                Items("]", () => items.Add(Value()));
                return items;
            }
            string text = token.Groups[1].Value;
            token = token.NextMatch();
            if (text.Length > 1 && text[0] == '"') return Escape.Replace(text.Substring(1, text.Length - 2), Unescape);
            if (text == "null") return null;
            if (text == "true" || text == "false") return text == "true";
            return double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
        }

        void Items(string end, Action item)
        {
            if (Skip(end)) return;
            do item(); while (Skip(","));
            if (!Skip(end)) throw new FormatException();
        }

        bool Skip(string mark)
        {
            if (token.Groups[1].Value != mark) return false;
            token = token.NextMatch();
            return true;
        }
    }
}
