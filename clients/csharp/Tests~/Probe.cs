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
            client.Message += message => Report(client, message);
            client.Message += message => Thread.Sleep(message.Type == "nap" ? 2000 : 0);
            var input = new Thread(() => Obey(client));
            input.Start();
            while (!input.Join(10)) client.Poll();
        }
    }

    static void Report(ImagoClient client, ImagoMessage message)
    {
        if (!message.Fields.ContainsKey("report")) return;
        Console.WriteLine(Json.Write(message.Type == "command"
            ? new object[] { message.Trial, message.Cue, message.MatchesCue }
            : new object[] { client.Person, client.CommandsHeld }));
    }

    static void Obey(ImagoClient client)
    {
        for (string line; (line = Console.ReadLine()) != null;)
        {
            Dictionary<string, object> fields = Json.ReadObject(line);
            var type = (string)fields["type"];
            var message = new ImagoMessage(fields);
            if (type == "trial-start") client.StartTrial(message.Label);
            else if (type == "trial-end" && fields.ContainsKey("abandoned")) client.AbandonTrial();
            else if (type == "trial-end") client.EndTrial();
            else if (type == "select-person") client.SelectPerson(message.Text("person"));
            else if (type == "commands" && message.Text("action") == "stop") client.StopCommands();
            else if (type == "commands") client.ResumeCommands();
            else if (type == "difficulty")
                client.SetDifficulty(ImagoMessage.Find(fields, "level") as double?, ImagoMessage.Find(fields, "follow") as bool?);
            else client.Send(type, fields);
        }
    }
}
