using System;
using System.Threading;
using Imago;

/// <summary>Prints how a connect ends. Arguments: port, timeout in seconds, milliseconds until it is cancelled.</summary>
static class Connect
{
    static void Main(string[] args)
    {
        var options = new ImagoOptions { Port = int.Parse(args[0]), ConnectTimeoutSeconds = int.Parse(args[1]) };
        var cancel = new CancellationTokenSource(int.Parse(args[2]));
        try
        {
            ImagoClient.ConnectAsync(options, cancel.Token).GetAwaiter().GetResult().Dispose();
            Console.WriteLine("connected");
        }
        catch (Exception error)
        {
            Console.WriteLine(error is OperationCanceledException ? "cancelled" : error.GetType().Name + ": " + error.Message);
        }
        // The test now looks for a socket that is still trying.
        Console.ReadLine();
    }
}
