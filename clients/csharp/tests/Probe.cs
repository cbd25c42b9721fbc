using System;
using System.Collections.Generic;
using System.Globalization;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Threading;
using Imago;

/// <summary>
/// The C# client under the remote control of acceptance/test_clients.py. It behaves as
/// clients/python/tests/probe.py does.
/// </summary>
static class Probe
{
    static void Main(string[] args)
    {
        // Numbers must not follow a locale that writes a decimal comma.
        CultureInfo.DefaultThreadCurrentCulture = new CultureInfo("de-DE");
        Console.InputEncoding = Console.OutputEncoding = new UTF8Encoding(false);
        var options = new ImagoOptions
        {
            Port = int.Parse(args[0]),
            Station = args[1],
            Token = args[2],
            Tls = args[3] != "",
            TrustCertificate = (sender, shown, chain, errors) =>
                shown.GetCertHashString() == new X509Certificate2(args[3]).GetCertHashString(),
        };
        using (var client = new ImagoClient(options))
        {
            client.Message += Console.WriteLine;
            client.Message += message => Thread.Sleep(message.Type == "nap" ? 2000 : 0);
            var input = new Thread(() => Obey(client));
            input.Start();
            while (!input.Join(10)) client.Poll();
        }
    }

    static void Obey(ImagoClient client)
    {
        for (string line; (line = Console.ReadLine()) != null;)
        {
            Dictionary<string, object> fields = Json.ReadObject(line);
            var type = (string)fields["type"];
            if (type == "trial-start") client.StartTrial((string)fields["label"]);
            else if (type == "trial-end") client.EndTrial();
            else client.Send(type, fields);
        }
    }
}
